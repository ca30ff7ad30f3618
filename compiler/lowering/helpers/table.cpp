#include "compiler/lowering/helpers/table.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/problem/change.hpp"
#include "grammar/fault_log.hpp"

namespace mlv::lowering {

using Kind = Definition::Kind;
using Target = Change::Target;

int HelperTable::add(Helper helper) {
  helper.definition.column = end();
  helper.variable.helper = true;
  helpers_.push_back(std::move(helper));
  return end() - 1;
}

std::string HelperTable::name(int column) const {
  if (!has(column)) return variable(column).name;
  const Definition& helper = (*this)[column].definition;
  if (helper.kind == Kind::digit) return name(helper.factor);
  return helper.kind == Kind::product ? name(helper.factor) + " * " + name(helper.other) : variable(column).name;
}

void HelperTable::require_binary(int column, Span place) {
  if (is_first_stage(column)) return;
  while (has(column)) column = (*this)[column].definition.other;
  binaries_.try_emplace(column, place);
}

void HelperTable::check_binaries() const {
  if (binaries_.empty()) return;
  for (const Scenario& scenario : problem_.scenarios) {
    for (const Change& change : scenario.changes) {
      if (!widens_binary(change) || !binaries_.contains(change.column)) continue;
      throw Fault{binaries_.at(change.column), "not-binary",
                  fmt::format("'{}' must be binary here, but has the bound {} in scenario '{}'",
                              excerpt(name(change.column)), change.value, scenario.name),
                  "declare it 'binary', or add a binary variable for the choice"};
    }
  }
}

std::vector<Interval> widest_bounds(const Problem& problem) {
  std::vector<Interval> bounds;
  bounds.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables) bounds.push_back({variable.lower, variable.upper});
  for (const Scenario& scenario : problem.scenarios) {
    for (const auto& [target, row, column, value] : scenario.changes) {
      if (target == Target::variable_lower) bounds[column].lower = std::min(bounds[column].lower, value);
      if (target == Target::variable_upper) bounds[column].upper = std::max(bounds[column].upper, value);
    }
  }
  return bounds;
}

}  // namespace mlv::lowering
