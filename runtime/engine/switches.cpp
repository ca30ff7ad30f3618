#include "runtime/engine/switches.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include <fmt/format.h>

#include "grammar/suggest.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {
namespace {

constexpr auto switch_table = std::to_array<NamedSwitch>({
    // Every algorithm
    {Switch::presolve, "presolve", "Takes out the columns and rows that the optimum does not depend on"},
    {Switch::independent_parts, "independent-parts", "Solves parts that share no row one by one"},
    // Cbc
    {Switch::gomory_cuts, "gomory-cuts", "Gomory mixed-integer cuts"},
    {Switch::cover_cuts, "cover-cuts", "Lifted knapsack cover cuts, from Cgl"},
    {Switch::mir_cuts, "mir-cuts", "Mixed-integer rounding cuts, from Cgl"},
    {Switch::clique_cuts, "clique-cuts", "Clique cuts, from Cgl"},
    {Switch::simple_rounding, "simple-rounding", "Rounds an LP's optimum in search of a point"},
    {Switch::coefficient_diving, "coefficient-diving", "Dives by fixing the columns with the fewest locks"},
    // branch-and-cut
    {Switch::intersection_cuts, "intersection-cuts", "Intersection cuts from bilevel-free sets"},
    {Switch::binary_linking_cuts, "binary-linking-cuts", "Benders cuts for binary linking variables"},
    {Switch::primal_function_cuts, "primal-function-cuts",
     "Bounds on the follower's objective from a reaction that suits a whole node"},
    {Switch::integrality_cuts, "integrality-cuts",
     "Cgl's cuts on the high-point relaxation or the master, in a long search"},
    {Switch::improving_directions, "improving-directions", "Separates by short moves of the follower"},
    {Switch::improving_solutions, "improving-solutions",
     "Separates fractional points by a short search of the follower's MILP"},
    {Switch::linking_rounding, "linking-rounding", "Evaluates rounded linking variables in search of a point"},
    {Switch::restart, "restart", "Starts again with linking variables first, where most nodes are separated"},
    // interdiction
    {Switch::fractional_interdiction_cuts, "fractional-interdiction-cuts", "Interdiction cuts at fractional points"},
    {Switch::maximal_reactions, "maximal-reactions", "Fills a reaction up before it becomes a cut"},
    {Switch::cut_lifting, "cut-lifting", "Lifts interdiction cuts by swaps of items"},
    {Switch::greedy_start, "greedy-start", "First decisions for knapsack interdiction from its critical items"},
    // kkt
    {Switch::strong_duality_cut, "strong-duality-cut", "A row that relaxes the follower's strong duality"},
    {Switch::face_search, "face-search", "Searches the follower's optimal face for a point"},
    // benders
    {Switch::fractional_benders_cuts, "fractional-benders-cuts", "Benders cuts at fractional points"},
    {Switch::leaf_cuts, "leaf-cuts", "Cuts below all leaves of a scenario's tree"},
    // L-shaped methods
    {Switch::mean_value_start, "mean-value-start", "Starts from the mean-value problem's decision and bound"},
    {Switch::scenario_aggregation, "scenario-aggregation", "Takes first cuts from the means of groups of scenarios"},
    {Switch::pareto_cuts, "pareto-cuts", "Pareto-optimal cuts, from a step towards the centre"},
    {Switch::implied_bounds, "implied-bounds", "Bounds each second-stage column by the integer variable that opens it"},
    {Switch::centre_rounding, "centre-rounding", "Rounds the best point of the relaxation"},
    {Switch::master_diving, "master-diving", "Dives in the master in search of a point"},
    {Switch::master_neighbourhoods, "master-neighbourhoods",
     "Solves the master's MILP with most of the incumbent fixed"},
    {Switch::portfolio, "portfolio", "Gives a rival turns where the first choice takes long"},
    {Switch::no_good_cuts, "no-good-cuts", "Cuts that remove one evaluated first decision"},
    // dual-decomposition
    {Switch::polishing, "polishing", "Improves a point by an LP with its integers fixed"},
    {Switch::tender_narrowing, "tender-narrowing", "Narrows the tenders' ranges by LPs below the incumbent"},
    // Wide numbers
    {Switch::guessed_bounds, "guessed-bounds", "Looks for a first point within guessed bounds"},
    // Large LPs and MILPs
    {Switch::aggregated_mir_cuts, "aggregated-mir-cuts",
     "Rounding cuts from sums of rows, with variable bounds put in"},
    {Switch::path_cuts, "path-cuts", "Path inequalities for flows with fixed charges, as in lot sizing"},
    {Switch::implied_bound_cuts, "implied-bound-cuts", "Bounds that a binary variable implies, found by probing"},
    {Switch::propagation_diving, "propagation-diving", "Dives by rounding several columns at a time, and propagating"},
    {Switch::rens, "rens", "Searches the roundings of the root's optimum"},
    {Switch::rins, "rins", "Searches the columns in which a node's optimum and the incumbent differ"},
    {Switch::greedy_point, "greedy-point", "Meets the rows one by one, for a point before a large first LP"},
});
static_assert(switch_table.size() <= std::numeric_limits<std::uint64_t>::digits);

Switch switch_named(std::string_view name) {
  const auto* const found = std::ranges::find(switch_table, name, &NamedSwitch::name);
  if (found != switch_table.end()) return found->which;
  std::vector<std::string> names;
  names.reserve(switch_table.size());
  for (const NamedSwitch& entry : switch_table) names.emplace_back(entry.name);
  const std::optional<std::string> nearest = closest(name, names);
  throw DiagnosticError({.code = "usage",
                         .message = fmt::format("there is no cut family or heuristic '{}' to disable", name),
                         .hint = nearest ? fmt::format("did you mean '{}'?", *nearest)
                                         : fmt::format("choose among {}", fmt::join(names, ", "))});
}

}  // namespace

std::span<const NamedSwitch> named_switches() { return switch_table; }

Switches Switches::without(std::span<const std::string> names) {
  Switches switches;
  for (const std::string& name : names) switches.off_ |= bit(switch_named(name));
  return switches;
}

std::vector<std::string> Switches::disabled() const {
  std::vector<std::string> names;
  for (const NamedSwitch& entry : switch_table) {
    if (!is_on(entry.which)) names.emplace_back(entry.name);
  }
  return names;
}

}  // namespace mlv
