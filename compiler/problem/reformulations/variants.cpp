#include "compiler/problem/reformulations/variants.hpp"

#include <numeric>
#include <unordered_map>

#include "compiler/problem/data_tolerances.hpp"
#include "compiler/problem/hull.hpp"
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

Problem within_box(Problem problem, std::span<const double> sizes, double reach) {
  const presolve::Hull hull = presolve::hull_of(problem);
  const auto within = [&](double bound, int column) {
    const double way = reach * sizes[column];
    return std::clamp(bound, std::min(hull.upper[column].low, 0.0) - way, std::max(hull.lower[column].high, 0.0) + way);
  };
  for (int column = 0; Variable & variable : problem.variables) {
    variable.lower = within(variable.lower, column);
    variable.upper = within(variable.upper, column++);
  }
  for (Scenario& scenario : problem.scenarios) {
    for (Change& change : scenario.changes) {
      if (change.target == Target::variable_lower || change.target == Target::variable_upper)
        change.value = within(change.value, change.column);
    }
  }
  return problem;
}

Problem with_capped_penalties(Problem problem, std::span<const double> sizes, double cap) {
  const presolve::Hull hull = presolve::hull_of(problem);
  const double sign = sign_of(problem.leader.sense);
  const auto lower = [&](double& cost, int column) {
    if (sign * cost > 0 ? hull.lower[column].low >= 0 : hull.upper[column].high <= 0)
      cost = std::copysign(std::min(std::abs(cost), cap / sizes[column]), cost);
  };
  const bool is_shared = problem.deciders == Deciders::one;
  for (Term& term : problem.leader.terms) lower(term.coefficient, term.column);
  for (Term& term : problem.follower.terms) {
    if (is_shared) lower(term.coefficient, term.column);
  }
  for (Scenario& scenario : problem.scenarios) {
    for (Change& change : scenario.changes) {
      if (change.target == Target::leader_cost || (is_shared && change.target == Target::follower_cost))
        lower(change.value, change.column);
    }
  }
  return problem;
}

Scenario mean_scenario(const Problem& problem, std::span<const int> scenarios) {
  Scenario mean{"mean", 0};
  for (const int scenario : scenarios) mean.probability += problem.scenarios[scenario].probability;
  std::unordered_map<std::uint64_t, std::size_t> index_of;
  std::vector<double> shares;  // For each change of the mean, that of the scenarios which make it.
  for (const int scenario : scenarios) {
    const double share = mean.probability > 0 ? problem.scenarios[scenario].probability / mean.probability : 0;
    if (share == 0) continue;
    for (const Change& change : problem.scenarios[scenario].changes) {
      const std::uint64_t cell =
          static_cast<std::uint64_t>(change.row + 1) * (problem.size() + 1) + (change.column + 1);
      const auto [entry, is_new] = index_of.try_emplace(cell * 16 + static_cast<int>(change.target), shares.size());
      if (is_new) {
        mean.changes.push_back({change.target, change.row, change.column});
        shares.push_back(0);
      }
      mean.changes[entry->second].value += share * change.value;
      shares[entry->second] += share;
    }
  }
  for (std::size_t k = 0; k < shares.size(); ++k) {
    if (shares[k] < 1 - data_tolerance::all_scenarios)
      mean.changes[k].value += (1 - shares[k]) * core_value(problem, mean.changes[k]);
  }
  return mean;
}

Problem mean_value_problem(const Problem& problem) {
  std::vector<int> all(problem.scenarios.size());
  std::iota(all.begin(), all.end(), 0);
  return realise(problem, mean_scenario(problem, all));
}

}  // namespace mlv
