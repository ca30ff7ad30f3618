#include "compiler/problem/variants.hpp"

#include <unordered_map>

#include "compiler/problem/realise.hpp"

namespace mlv {
namespace {

using Target = Change::Target;

bool is_followers(const Change& change) {
  return change.target == Target::follower_cost || change.target == Target::follower_constant;
}
bool is_leaders(const Change& change) {
  return change.target == Target::leader_cost || change.target == Target::leader_constant;
}

}  // namespace

Problem without_follower(Problem problem) {
  problem.deciders = Deciders::one;
  problem.follower = problem.leader;
  for (Row& row : problem.rows) {
    if (row.role == RowRole::coupling) row.role = RowRole::second_stage;
  }
  for (Scenario& scenario : problem.scenarios) {
    std::erase_if(scenario.changes, is_followers);
    for (std::size_t k = scenario.changes.size(); k-- > 0;) {
      Change twin = scenario.changes[k];
      if (!is_leaders(twin)) continue;
      twin.target = twin.target == Target::leader_cost ? Target::follower_cost : Target::follower_constant;
      scenario.changes.push_back(twin);
    }
  }
  return problem;
}

Problem without_objectives(Problem problem) {
  problem.leader = problem.follower = {};
  for (Scenario& scenario : problem.scenarios) {
    std::erase_if(scenario.changes, [](const Change& change) { return is_followers(change) || is_leaders(change); });
  }
  return problem;
}

Problem mean_value_problem(const Problem& problem) {
  struct Sum {
    Change change;  ///< Its value is the weighted sum over the scenarios that make it.
    double probability = 0;
  };
  std::unordered_map<std::uint64_t, Sum> sums;
  for (const Scenario& scenario : problem.scenarios) {
    for (const Change& change : scenario.changes) {
      if (scenario.probability == 0) break;
      const std::uint64_t place =
          (static_cast<std::uint64_t>(change.row + 1) * (problem.size() + 1) + (change.column + 1)) * 16 +
          static_cast<int>(change.target);
      Sum& sum = sums.try_emplace(place, Sum{{change.target, change.row, change.column}}).first->second;
      sum.change.value += scenario.probability * change.value;
      sum.probability += scenario.probability;
    }
  }
  Scenario mean{"mean"};
  for (auto& [place, sum] : sums) {
    if (sum.probability < 1 - 1e-9) sum.change.value += (1 - sum.probability) * core_value(problem, sum.change);
    mean.changes.push_back(sum.change);
  }
  return realise(problem, mean);
}

}  // namespace mlv
