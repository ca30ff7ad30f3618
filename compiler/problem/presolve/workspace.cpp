#include "compiler/problem/presolve/workspace.hpp"

#include "compiler/problem/helpers.hpp"

namespace mlv::presolve {
namespace {

/// Of the size of a sum's terms: what the rounding of the data and of the products can come to.
constexpr double activity_rounding = 2 * std::numeric_limits<double>::epsilon();

void mark_random_places(Workspace& workspace) {
  using Target = Change::Target;
  for (const Scenario& scenario : workspace.problem.scenarios) {
    for (const Change& change : scenario.changes) {
      if (change.row >= 0) {
        workspace.rows[change.row].is_random = true;
      } else if (change.target == Target::variable_lower || change.target == Target::variable_upper) {
        workspace.columns[change.column].is_frozen = true;
      } else if (change.column >= 0) {
        workspace.columns[change.column].has_random_cost = true;
      }
    }
  }
}

void freeze_helpers(Workspace& workspace) {
  for (const Definition& helper : workspace.problem.definitions) {
    workspace.columns[helper.column].is_frozen = workspace.columns[helper.factor].is_frozen = true;
    if (helper.kind != Definition::Kind::digit) workspace.columns[helper.other].is_frozen = true;
    for (int row = helper.row; row < helper.row + helper.rows; ++row) workspace.rows[row].is_frozen = true;
  }
  for (int index = 0; Workspace::RowState & row : workspace.rows) {
    const Row& original = workspace.problem.rows[index++];
    row.is_frozen = row.is_frozen || original.helper || original.condition;
    if (original.condition) workspace.columns[original.condition->column].is_frozen = true;
    if (!row.is_frozen) continue;
    for (const RangeTerm& term : workspace.terms_of(row)) workspace.columns[term.column].is_frozen = true;
  }
}

}  // namespace

Workspace::Workspace(const Problem& original, const Checkpoint& check) : problem(original), checkpoint(check) {
  const ScenarioRanges ranges(problem);
  const std::vector<Range> leader_costs = ranges.costs(Change::Target::leader_cost);
  const std::vector<Range> follower_costs = ranges.costs(Change::Target::follower_cost);
  columns.reserve(problem.variables.size());
  for (int column = 0; const Variable& variable : problem.variables) {
    Range box{ranges.of(Change::Target::variable_lower, column, variable.lower).low,
              ranges.of(Change::Target::variable_upper, column, variable.upper).high};
    if (variable.integer) box = {least_integer(box.low), greatest_integer(box.high)};
    columns.push_back({box, leader_costs[column], follower_costs[column], variable.integer});
    ++column;
  }
  rows.reserve(problem.rows.size());
  for (int index = 0; const Row& row : problem.rows) {
    checkpoint.at_step(index);
    const std::size_t begin = terms.size();
    ranges.append_terms(index, terms);
    rows.push_back({.lower = ranges.of(Change::Target::row_lower, index, row.lower),
                    .upper = ranges.of(Change::Target::row_upper, index, row.upper),
                    .role = row.role,
                    .begin = begin,
                    .end = terms.size()});
    ++index;
  }
  mark_random_places(*this);
  freeze_helpers(*this);
}

void Activity::Sum::add(double term) {
  if (std::isinf(term)) {
    ++infinite;
    return;
  }
  finite += term;
  size += std::abs(term);
}

std::optional<long double> Activity::Sum::without(double term) const {
  if (infinite > (std::isinf(term) ? 1 : 0)) return std::nullopt;
  return std::isinf(term) ? finite : finite - term;
}

double Activity::Sum::noise(double limit) const { return activity_rounding * (size + std::abs(limit)); }

Activity::Activity(Workspace& workspace, const Workspace::RowState& row, double sign) {
  for (const auto& [column, coefficient] : workspace.terms_of(row)) {
    const Workspace::Column& own = workspace.columns[column];
    least.add(least_product(coefficient.times(sign), own.box));
    greatest.add(greatest_product(coefficient.times(sign), own.box));
    unfixed += own.is_fixed() || coefficient.magnitude() == 0 ? 0 : 1;
  }
}

}  // namespace mlv::presolve
