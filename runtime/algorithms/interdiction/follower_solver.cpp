#include "runtime/algorithms/interdiction/follower_solver.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/algorithms/interdiction/penalties.hpp"

namespace mlv::interdiction {
namespace {

constexpr long separation_nodes = 200;

/// Rounds costs to whole numbers, the best of a few digits. Any reaction gives a valid cut, and this saves the search
/// from telling near ties apart.
void coarsen(std::vector<double>& costs) {
  constexpr double steps = 2048;
  const double least = std::ranges::min(costs);
  const double unit = (least < 0 ? -least : std::ranges::max(costs)) / steps;
  if (unit == 0) return;
  for (double& cost : costs) cost = std::round(std::min(cost / unit, 16 * steps));
}

double least_profit(const Follower& follower, const Stop& stop) {
  if (is_downward_monotone(follower)) return -infinity;
  LinearProgram program = follower.program;
  program.cost = follower.highest_costs();
  for (double& cost : program.cost) cost = -cost;
  LpSolver lp(std::move(program), stop);
  return lp.solve() == LpStatus::optimal ? lp.objective() : -infinity;
}

}  // namespace

FollowerSolver::FollowerSolver(const Follower& follower, std::span<const double> penalties, const Stop& stop)
    : follower_(follower),
      penalties_(penalties),
      solver_(follower.program, stop),
      cuts_(follower, penalties, least_profit(follower, stop), stop.switches()) {}

void FollowerSolver::set_open(int item, bool is_open) {
  const double upper = follower_.program.upper[item];
  solver_.set_bounds(item, {follower_.program.lower[item], is_open ? upper : std::min(upper, 0.0)});
}

const MilpResult& FollowerSolver::react(std::span<const double> decision) {
  for (int item = 0; item < follower_.items(); ++item)
    set_open(item, blocked_level(follower_.blockers[item], decision) < 0.5);
  solver_.set_costs(follower_.costs_at(decision));
  return solver_.solve();
}

const MilpResult& FollowerSolver::separate(std::span<const double> decision) {
  std::vector<double> costs = follower_.costs_at(decision);
  for (int item = 0; item < follower_.items(); ++item) {
    set_open(item, true);
    costs[item] += penalties_[item] * std::max(0.0, blocked_level(follower_.blockers[item], decision));
  }
  coarsen(costs);
  solver_.set_costs(costs);
  return solver_.solve({.nodes = separation_nodes});
}

Affine FollowerSolver::feasibility_cut(std::span<const double> decision) {
  std::vector<int> blocked;
  for (int item = 0; item < follower_.items(); ++item) {
    const bool is_open = blocked_level(follower_.blockers[item], decision) < 0.5;
    set_open(item, is_open);
    if (!is_open) blocked.push_back(item);
  }
  std::vector<Blocker> needed;
  for (const int item : blocked) {
    set_open(item, true);
    if (!solver_.solve().found()) continue;
    set_open(item, false);
    const Blocker blocker =
        std::ranges::max(follower_.blockers[item], {}, [&](const Blocker& each) { return each.level(decision); });
    if (std::ranges::find(needed, blocker) == needed.end()) needed.push_back(blocker);
  }
  Affine excess{1 - static_cast<double>(needed.size()), std::vector<double>(decision.size())};
  add_levels(excess, 1, needed);
  return excess;
}

}  // namespace mlv::interdiction
