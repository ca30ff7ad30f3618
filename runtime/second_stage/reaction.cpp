#include "runtime/second_stage/reaction.hpp"

#include <numeric>

#include "compiler/problem/structure.hpp"
#include "runtime/engine/lattice.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

using Outcome = Reaction::Outcome;

double product(std::span<const double> costs, std::span<const double> values) {
  return std::inner_product(costs.begin(), costs.end(), values.begin(), 0.0);
}

/// Where the leader's costs are a multiple of the follower's, all optimal reactions are alike to the leader.
bool is_multiple(std::span<const double> costs, std::span<const double> base) {
  const double length = product(base, base);
  const double factor = length > 0 ? product(costs, base) / length : 0;
  return std::ranges::equal(
      costs, base, [&](double a, double b) { return std::abs(a - factor * b) <= tolerance::rounding * std::abs(a); });
}

}  // namespace

ReactionFunction::ReactionFunction(const Problem& problem, const SecondStage& core, const Stop& stop,
                                   std::size_t cache_capacity)
    : problem_(problem),
      core_(core),
      view_(problem, core),
      follower_(core.program, stop, cache_capacity),
      parts_(problem, stop),
      chooser_(choice_program(), stop) {}

LinearProgram ReactionFunction::choice_program() const {
  if (problem_.deciders == Deciders::one) return {};
  LinearProgram program = choice_stage(core_).program;
  const std::vector<Term> objective = std::move(program.rows.back().terms);
  program.rows.pop_back();
  for (std::vector<Term>& terms : parts_.split(objective)) program.add_row({std::move(terms)});
  return program;
}

/// A decision is optimal where it is so in each part.
void ReactionFunction::keep_optimal(const ValueFunction::Value& best) {
  const LpSolver& lp = chooser_.relaxation();
  for (int row = lp.rows() - parts_.count(); row < lp.rows(); ++row) {
    const double value = parts_.count() == 1 ? best.objective : dot(lp.terms(row), best.reaction);
    chooser_.set_bounds(lp.columns() + row, {-infinity, value});
  }
}

void ReactionFunction::edit_matrices() {
  const bool has_follower = problem_.deciders != Deciders::one;
  for (const auto& [row, term] : view_.edits()) {
    if (row < std::ssize(core_.program.rows)) follower_.set_coefficient(row, term);
    if (has_follower) chooser_.set_coefficient(row, term);
  }
  const bool costs_differ = had_own_follower_cost_ || view_.has_own_follower_cost();
  had_own_follower_cost_ = view_.has_own_follower_cost();
  if (!has_follower || !costs_differ) return;
  const int objective = chooser_.relaxation().rows() - parts_.count();
  for (int column = 0; column < chooser_.columns(); ++column)
    chooser_.set_coefficient(objective + parts_.of(column), {column, view_.follower_cost()[column]});
}

bool ReactionFunction::holds_for_all_optima(int variable) {
  const Interval bounds = view_.bounds()[variable];
  for (const double sign : {1.0, -1.0}) {
    const double limit = sign > 0 ? bounds.lower : -bounds.upper;
    if (limit == -infinity) continue;
    std::vector<double> costs(chooser_.columns());
    for (const Term& term : chooser_.relaxation().terms(variable - chooser_.columns()))
      costs[term.column] = sign * term.coefficient;
    chooser_.set_costs(costs);
    const double broken = limit - tolerance::near(limit, 10 * tolerance::feasibility);
    if (chooser_.solve({.cutoff = broken, .good_enough = broken}).found()) return false;
  }
  return true;
}

Reaction ReactionFunction::choose_among_optima(const ValueFunction::Value& best) {
  const bool pessimistic = problem_.deciders == Deciders::pessimistic;
  if (core_.coupling.empty() && is_multiple(view_.leader_cost(), view_.follower_cost()))
    return {Outcome::found, best.reaction};
  const std::span<const Interval> bounds = view_.bounds();
  const int variables = static_cast<int>(bounds.size());
  const int first_coupling = variables - static_cast<int>(core_.coupling.size());
  // A pessimistic follower's choice is not bound by the coupling rows: it must be free to break them.
  for (int variable = 0; variable < variables; ++variable)
    chooser_.set_bounds(variable, pessimistic && variable >= first_coupling ? Interval{} : bounds[variable]);
  keep_optimal(best);
  for (int variable = first_coupling; pessimistic && variable < variables; ++variable) {
    if (!holds_for_all_optima(variable)) return {Outcome::breaks_coupling};
  }
  std::vector<double> costs(view_.leader_cost().begin(), view_.leader_cost().end());
  for (double& cost : costs) cost *= pessimistic ? -1 : 1;
  chooser_.set_costs(costs);
  // The reaction at hand is a candidate, unless a coupling row might rule it out.
  const bool has_candidate = pessimistic || core_.coupling.empty();
  const MilpResult& chosen =
      chooser_.solve({.cutoff = has_candidate ? cutoff_below(product(costs, best.reaction), 0) : infinity});
  if (chosen.status == MilpStatus::unbounded) return {Outcome::leader_unbounded};
  if (!chosen.found() && !has_candidate) return {Outcome::breaks_coupling};
  return {Outcome::found, chosen.found() ? chosen.point : best.reaction};
}

Reaction ReactionFunction::react(int scenario) {
  view_.set_scenario(scenario);
  edit_matrices();
  const int columns = core_.program.columns();
  follower_.set_columns(view_.bounds().first(columns), view_.follower_cost());
  const ValueFunction::Value& best = follower_.at(view_.bounds().subspan(columns, core_.program.rows.size()));
  const bool has_follower = problem_.deciders != Deciders::one;
  if (best.objective == infinity) return {Outcome::no_feasible_decision};
  if (best.objective == -infinity) return {has_follower ? Outcome::follower_unbounded : Outcome::leader_unbounded};
  Reaction reaction = has_follower ? choose_among_optima(best) : Reaction{Outcome::found, best.reaction};
  if (reaction.outcome == Outcome::found)
    reaction.cost = view_.settled_cost() + product(view_.leader_cost(), reaction.decision);
  return reaction;
}

}  // namespace mlv
