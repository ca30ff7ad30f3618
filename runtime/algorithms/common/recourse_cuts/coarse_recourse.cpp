#include "runtime/algorithms/common/recourse_cuts/coarse_recourse.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/reformulations/variants.hpp"
#include "compiler/problem/risk.hpp"
#include "runtime/algorithms/common/recourse_cuts/mean_value.hpp"

namespace mlv {

std::unique_ptr<CoarseRecourse> CoarseRecourse::of(const Problem& problem, RecourseLp& recourse,
                                                   std::span<const double> first_stage, const Stop& stop,
                                                   const Pool& pool) {
  if (!stop.is_on(Switch::scenario_aggregation)) return nullptr;
  const int count = static_cast<int>(problem.scenarios.size());
  const int groups = std::max(1, static_cast<int>(1.5 * std::sqrt(count) / recourse.clusters()));  // In each cluster.
  if (!has_convex_recourse(problem) || !is_expectation(problem.risk) || count < 3 * groups * recourse.clusters())
    return nullptr;
  const std::vector<double> costs = groups > 1 ? recourse.at(first_stage).costs : std::vector<double>{};
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  Problem coarse = realise(problem, {});
  coarse.scenarios.clear();
  // The mean of integer columns' bounds is no integer, and must not be rounded.
  for (int column = problem.first_stage_size; column < problem.size(); ++column)
    coarse.variables[column].integer = false;
  for (int cluster = 0; cluster < recourse.clusters(); ++cluster) {
    const auto [begin, end] = recourse.cluster(cluster);
    const std::span<int> members(order.begin() + begin, order.begin() + end);
    if (!costs.empty()) std::ranges::stable_sort(members, {}, [&](int scenario) { return costs[scenario]; });
    for (std::size_t group = 0; group < static_cast<std::size_t>(groups); ++group) {
      const std::size_t first = group * members.size() / groups;
      coarse.scenarios.push_back(
          mean_scenario(problem, members.subspan(first, (group + 1) * members.size() / groups - first)));
    }
  }
  // A group without probability has no mean, yet the core in its place would have to be feasible.
  if (std::ranges::any_of(coarse.scenarios, [](const Scenario& mean) { return mean.probability == 0; })) return nullptr;
  return std::make_unique<CoarseRecourse>(std::move(coarse), recourse.clusters(), stop, pool);
}

}  // namespace mlv
