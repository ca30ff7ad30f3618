#include "compiler/problem/hull.hpp"

#include "compiler/problem/realise.hpp"

namespace mlv::presolve {
namespace {

using Target = Change::Target;

template <class Item>
Item& grown_to(std::vector<Item>& items, int index) {
  if (index >= std::ssize(items)) items.resize(index + 1);
  return items[index];
}

}  // namespace

Range ScenarioRanges::Values::with_core(double core, std::size_t scenarios) const {
  Range all = range;
  if (count < scenarios) all.add(core);
  return all;
}

ScenarioRanges::ScenarioRanges(const Problem& problem) : problem_(problem) {
  for (const Scenario& scenario : problem.scenarios) {
    for (const Change& change : scenario.changes) {
      Values& values = change.target == Target::coefficient ? grown_to(coefficients_, change.row)[change.column]
                                                            : grown_to(others_[static_cast<int>(change.target)],
                                                                       std::max({change.row, change.column, 0}));
      values.range.add(change.value);
      ++values.count;
    }
  }
}

Range ScenarioRanges::of(Target target, int index, double core) const {
  const std::vector<Values>& all = others_[static_cast<int>(target)];
  return (index < std::ssize(all) ? all[index] : Values{}).with_core(core, problem_.scenarios.size());
}

void ScenarioRanges::append_terms(int row, std::vector<RangeTerm>& terms) const {
  static const std::map<int, Values> none;
  const std::map<int, Values>& random = row < std::ssize(coefficients_) ? coefficients_[row] : none;
  const std::vector<Term>& core = problem_.rows[row].terms;
  for (const auto& [column, coefficient] : core) {
    if (!random.contains(column)) terms.push_back({column, {coefficient, coefficient}});
  }
  for (const auto& [column, values] : random)
    terms.push_back({column, values.with_core(coefficient_of(core, column), problem_.scenarios.size())});
}

std::vector<Range> ScenarioRanges::costs(Target target) const {
  const Objective& objective = target == Target::leader_cost ? problem_.leader : problem_.follower;
  std::vector<double> core(problem_.size());
  for (const Term& term : objective.terms) core[term.column] = term.coefficient;
  std::vector<Range> costs(problem_.size());
  for (int column = 0; column < problem_.size(); ++column)
    costs[column] = of(target, column, core[column]).times(sign_of(objective.sense));
  return costs;
}

Hull hull_of(const Problem& problem, const Checkpoint& checkpoint) {
  const ScenarioRanges changes(problem);
  Hull hull{.leader_cost = changes.costs(Target::leader_cost),
            .follower_cost = changes.costs(Target::follower_cost),
            .leader_constant =
                changes.of(Target::leader_constant, 0, problem.leader.constant).times(sign_of(problem.leader.sense))};
  hull.lower.reserve(problem.variables.size());
  hull.upper.reserve(problem.variables.size());
  hull.inequalities.reserve(problem.rows.size());
  for (int column = 0; column < problem.size(); ++column) {
    hull.lower.push_back(changes.of(Target::variable_lower, column, problem.variables[column].lower));
    hull.upper.push_back(changes.of(Target::variable_upper, column, problem.variables[column].upper));
  }
  for (int index = 0; index < std::ssize(problem.rows); ++index) {
    checkpoint.at_step(index);
    const Row& row = problem.rows[index];
    for (const double sign : {1.0, -1.0}) {
      const Range limit = sign > 0 ? changes.of(Target::row_upper, index, row.upper)
                                   : changes.of(Target::row_lower, index, row.lower).times(-1);
      if (limit.low == infinity) continue;
      Inequality side{index, sign, row.role, row.condition, {}, limit};
      side.terms.reserve(row.terms.size());
      changes.append_terms(index, side.terms);
      for (RangeTerm& term : side.terms) term.coefficient = term.coefficient.times(sign);
      hull.inequalities.push_back(std::move(side));
    }
  }
  return hull;
}

}  // namespace mlv::presolve
