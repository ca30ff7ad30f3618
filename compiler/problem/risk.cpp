#include "compiler/problem/risk.hpp"

#include <algorithm>
#include <numeric>

namespace mlv {

std::vector<double> risk_weights(const Problem& problem, std::span<const double> costs) {
  const Risk& risk = problem.risk;
  std::vector<double> weights;
  weights.reserve(costs.size());
  for (const Scenario& scenario : problem.scenarios) weights.push_back(risk.expectation * scenario.probability);
  if (is_expectation(risk)) return weights;
  std::vector<int> worst_first(costs.size());
  std::iota(worst_first.begin(), worst_first.end(), 0);
  std::ranges::stable_sort(worst_first, [&](int a, int b) { return costs[a] > costs[b]; });
  weights[worst_first.front()] += risk.worst_case;
  for (const auto& [weight, level] : risk.cvar) {
    double left = 1;
    for (const int scenario : worst_first) {
      const double share = std::min(left, problem.scenarios[scenario].probability / (1 - level));
      weights[scenario] += weight * share;
      left -= share;
    }
  }
  return weights;
}

double risk_value(const Problem& problem, std::span<const double> costs) {
  const std::vector<double> weights = risk_weights(problem, costs);
  double value = 0;
  for (std::size_t scenario = 0; scenario < costs.size(); ++scenario) {
    if (weights[scenario] > 0) value += weights[scenario] * costs[scenario];
  }
  return value;
}

}  // namespace mlv
