#include "compiler/problem/risk.hpp"

#include <algorithm>
#include <numeric>

namespace mlv {
namespace {

template <class Probability>
std::vector<double> weights_under(const Risk& risk, const Probability& probability_of, std::span<const double> costs) {
  std::vector<double> weights;
  weights.reserve(costs.size());
  for (int scenario = 0; scenario < std::ssize(costs); ++scenario)
    weights.push_back(risk.expectation * probability_of(scenario));
  if (is_expectation(risk)) return weights;
  std::vector<int> worst_first(costs.size());
  std::iota(worst_first.begin(), worst_first.end(), 0);
  std::ranges::stable_sort(worst_first, [&](int a, int b) { return costs[a] > costs[b]; });
  weights[worst_first.front()] += risk.worst_case;
  for (const auto& [weight, level] : risk.cvar) {
    double left = 1;
    for (const int scenario : worst_first) {
      const double share = std::min(left, probability_of(scenario) / (1 - level));
      weights[scenario] += weight * share;
      left -= share;
    }
  }
  return weights;
}

double weighted_sum(std::span<const double> weights, std::span<const double> costs) {
  double value = 0;
  for (std::size_t scenario = 0; scenario < costs.size(); ++scenario) {
    if (weights[scenario] > 0) value += weights[scenario] * costs[scenario];
  }
  return value;
}

}  // namespace

std::vector<double> risk_weights(const Problem& problem, std::span<const double> costs) {
  return weights_under(
      problem.risk, [&](int scenario) { return problem.scenarios[scenario].probability; }, costs);
}

double risk_value(const Problem& problem, std::span<const double> costs) {
  return weighted_sum(risk_weights(problem, costs), costs);
}

double risk_value(const Risk& risk, std::span<const double> probabilities, std::span<const double> costs) {
  return weighted_sum(weights_under(
                          risk, [&](int outcome) { return probabilities[outcome]; }, costs),
                      costs);
}

}  // namespace mlv
