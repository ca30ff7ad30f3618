#include "compiler/lowering/helpers/linearise.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "compiler/lowering/curve.hpp"
#include "compiler/lowering/functions.hpp"
#include "compiler/lowering/helpers/formulations.hpp"
#include "compiler/lowering/helpers/products.hpp"
#include "compiler/problem/change.hpp"
#include "compiler/problem/realise.hpp"

namespace mlv::lowering {
namespace {

using Target = Change::Target;

std::string_view name_of(const Call& call) { return std::ranges::find(functions, call.op, &Function::op)->name; }

class Lineariser {
 public:
  Lineariser(Problem& problem, HelperTable& helpers, const Calls& calls, FaultLog& reporter)
      : problem_(problem),
        helpers_(helpers),
        calls_(calls.all()),
        reporter_(reporter),
        order_(calls.inner_first()),
        shapes_(problem, helpers, calls_, order_),
        plans_(plan_calls(problem, helpers, calls_, order_, shapes_)) {}

  void run() {
    // The first stage's helpers come first, so that their names do not depend on the sample.
    for (const int number : order_) add_formulation(number, RowRole::first_stage);
    for (const int number : order_) {
      add_formulation(number, RowRole::second_stage);
      add_formulation(number, RowRole::coupling);
    }
    for (const int number : order_) {
      for (const DomainRow& domain : shapes_[number].domain_rows) {
        if (!includes_domain(number, domain.role)) add_domain_row(calls_[number], domain);
      }
    }
    replace_placeholders();
    if (!has_integer_second_stage(problem_)) warn_of_cases();
  }

 private:
  /// The column that serves a use of this role.
  int column_for(int column, RowRole use) {
    const int number = helpers_.call_of(column);
    if (number < 0) return column;
    const std::pair key(column, plans_[number].serving[use]);
    if (const auto known = columns_.find(key); known != columns_.end()) return known->second;
    const Definition product = helpers_[column].definition;
    const int other = column_for(product.other, use);
    return columns_[key] =
               helpers_.add(product_helper(helpers_, product.factor, other, key.second, helpers_[column].place));
  }

  void replace_placeholders(std::vector<Term>& terms, RowRole use) {
    for (Term& term : terms) term.column = column_for(term.column, use);
  }

  void replace_placeholders() {
    for (Row& row : problem_.rows) replace_placeholders(row.terms, row.role);
    replace_placeholders(problem_.leader.terms, RowRole::coupling);
    replace_placeholders(problem_.follower.terms, RowRole::second_stage);
    for (Scenario& scenario : problem_.scenarios) {
      for (Change& change : scenario.changes) {
        const RowRole use = change.row >= 0                        ? problem_.rows[change.row].role
                            : change.target == Target::leader_cost ? RowRole::coupling
                                                                   : RowRole::second_stage;
        change.column = column_for(change.column, use);
      }
    }
  }

  /// Adds the rows that `make` gives for the first scenario, and as changes those that it gives for the others.
  template <class Make>
  void add_rows(const Call& call, RowRole role, int scenarios, const Make& make) {
    const int first_row = static_cast<int>(problem_.rows.size());
    const auto add = [&](int scenario, std::span<const Form> arguments) {
      std::vector<Change>& changes = problem_.scenarios[scenario].changes;
      int index = first_row;
      for (Row& row : make(scenario, arguments)) {
        normalise(row.terms);
        if (scenario == 0) {
          row.role = role;
          row.line = reporter_.line_of(call.place);
          problem_.rows.push_back(std::move(row));
          continue;
        }
        const Row& core = problem_.rows[index];
        add_differences(changes, Target::coefficient, index, row.terms, core.terms);
        add_difference(changes, {Target::row_lower, index, -1, row.lower}, core.lower);
        add_difference(changes, {Target::row_upper, index++, -1, row.upper}, core.upper);
      }
    };
    call.for_each_outcome(add, scenarios);
  }

  /// Whether the equation of a piecewise call's formulation does the work of its domain row.
  [[nodiscard]] bool includes_domain(int number, RowRole role) const {
    const Shape& shape = shapes_[number];
    return shape.is_confined && plans_[number].formulations[role] &&
           std::ranges::count(shape.domain_rows, role, &DomainRow::role) > 0;
  }

  void add_formulation(int number, RowRole role) {
    const std::optional<Formulation>& formulation = plans_[number].formulations[role];
    if (!formulation) return;
    const Call& call = calls_[number];
    // A helper comes after the products in its arguments.
    for (const int column : call.placeholders(helpers_)) column_for(column, role);
    const Site site{call,           shapes_[number],
                    *formulation,   fmt::format("{} {}", name_of(call), ++formulations_),
                    helpers_.end(), static_cast<int>(problem_.rows.size())};
    const bool is_piecewise = call.op == Op::piecewise;
    Helpers added = is_piecewise ? piecewise_helpers(site) : extremum_helpers(site);
    for (Helper& helper : added.all) {
      helper.role = role;
      helpers_.add(std::move(helper));
    }
    columns_[{call.column, role}] = added.value;
    add_rows(call, role, 0, [&](int /*scenario*/, std::span<const Form> arguments) {
      return is_piecewise ? piecewise_rows(site, arguments) : extremum_rows(site, arguments);
    });
    for (Row& row : std::span(problem_.rows).subspan(site.first_row)) row.helper = true;
    if (includes_domain(number, role)) problem_.rows[site.first_row].helper = false;
  }

  void add_domain_row(const Call& call, const DomainRow& domain) {
    const int scenarios = domain.presence.is_certain ? 0 : static_cast<int>(problem_.scenarios.size());
    add_rows(call, domain.role, scenarios, [&](int scenario, std::span<const Form> arguments) {
      const Curve curve = Curve::of(arguments);
      Row row{.terms = arguments.front().terms};
      if (domain.presence.has(scenario)) {
        row.lower = curve.points.front() - arguments.front().constant;
        row.upper = curve.points.back() - arguments.front().constant;
      }
      return std::vector{row};
    });
  }

  void warn_of_cases() {
    const bool has_follower = problem_.deciders != Deciders::one;
    std::set<std::uint32_t> places;
    for (std::size_t number = 0; number < calls_.size(); ++number) {
      const Call& call = calls_[number];
      if (!has_second_stage_cases(plans_[number]) || !places.insert(call.place.begin).second) continue;
      reporter_.warning(
          {call.place, "integer-helpers",
           fmt::format("this '{}' needs a choice between cases, whose binary helpers make the {} integer",
                       name_of(call), has_follower ? "follower" : "recourse"),
           fmt::format("a convex use needs none, such as a 'max' that is minimised or on the small side of '<='{}",
                       problem_.deciders == Deciders::pessimistic
                           ? "; for the leader of a pessimistic follower it is the other way round"
                           : "")});
    }
  }

  Problem& problem_;
  HelperTable& helpers_;
  std::span<const Call> calls_;
  FaultLog& reporter_;
  std::vector<int> order_;
  Shapes shapes_;
  std::vector<CallPlan> plans_;
  /// The real helper for a placeholder, by the role of the formulation.
  std::map<std::pair<int, RowRole>, int> columns_;
  int formulations_ = 0;
};

}  // namespace

void linearise_calls(Problem& problem, HelperTable& helpers, const Calls& calls, FaultLog& reporter) {
  if (!calls.all().empty()) Lineariser(problem, helpers, calls, reporter).run();
}

}  // namespace mlv::lowering
