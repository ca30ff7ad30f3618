#include "compiler/lowering/objectives.hpp"

#include <algorithm>

#include "compiler/problem/change.hpp"
#include "compiler/problem/realise.hpp"

namespace mlv::lowering {

using Target = Change::Target;

/// A first block has random costs, or second-stage helpers, only where there is no second block.
void join_objectives(Problem& problem) {
  Objective& first = problem.leader;
  Objective& second = problem.follower;
  const double constant = first.constant + second.constant;
  std::vector<Change> more;
  for (Scenario& scenario : problem.scenarios) {
    more.clear();
    for (const auto& [target, row, column, value] : scenario.changes) {
      if (target == Target::follower_cost) {
        more.push_back({Target::leader_cost, -1, column, coefficient_of(first.terms, column) + value});
      } else if (target == Target::follower_constant) {
        add_difference(more, {.target = Target::leader_constant, .value = first.constant + value}, constant);
      } else if (target == Target::leader_cost && !problem.is_first_stage(column)) {
        more.push_back({Target::follower_cost, -1, column, value});
      }
    }
    scenario.changes.reserve(scenario.changes.size() + more.size());
    scenario.changes.insert(scenario.changes.end(), more.begin(), more.end());
  }
  const auto own = std::ranges::lower_bound(first.terms, problem.first_stage_size, {}, &Term::column);
  const std::vector<Term> helpers(own, first.terms.end());
  first.terms.insert(first.terms.end(), second.terms.begin(), second.terms.end());
  normalise(first.terms);
  first.constant = constant;
  second.terms.insert(second.terms.end(), helpers.begin(), helpers.end());
}

}  // namespace mlv::lowering
