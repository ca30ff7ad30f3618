#include "runtime/algorithms/interdiction/critical_items.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/tolerances.hpp"

namespace mlv::interdiction {
namespace {

/// Gains are scaled to about this sum, which leaves an int room for rounding them up.
constexpr double all_gains = 1e9;

/// The most gain that the budget blocks, with a fraction of one item. It splits at medians, so as not to sort.
double fractional_gain(const Knapsacks& game, const std::vector<int>& gains) {
  std::vector<std::pair<double, int>> offers;  // Gain per cost, and cost.
  for (std::size_t item = 0; item < gains.size(); ++item) {
    const int cost = game.items[item].cost;
    if (cost <= game.budget) offers.emplace_back(static_cast<double>(gains[item]) / cost, cost);
  }
  double gain = 0;
  double left = game.budget;
  std::span rest(offers);
  while (rest.size() > 1) {
    const std::size_t half = rest.size() / 2;
    std::ranges::nth_element(rest, rest.begin() + half, std::greater());
    double half_gain = 0;
    double half_cost = 0;
    for (const auto& [rate, cost] : rest.first(half)) {
      half_gain += rate * cost;
      half_cost += cost;
    }
    if (half_cost > left) {
      rest = rest.first(half);
    } else {
      gain += half_gain;
      left -= half_cost;
      rest = rest.subspan(half);
    }
  }
  return rest.empty() ? gain : gain + rest.front().first * std::min<double>(left, rest.front().second);
}

}  // namespace

CriticalBound::CriticalBound(const Knapsacks& game, int critical_item) : critical(critical_item), gains(critical_item) {
  double rate = 0;
  if (critical < game.size()) {
    const Knapsacks::Item& item = game.items[critical];
    rate = static_cast<double>(item.profit) / item.weight;
    unblocked = rate * (game.capacity - item.weight + 1);
  }
  const auto gain = [&](int item) { return std::max(0.0, game.items[item].profit - rate * game.items[item].weight); };
  double sum = 0;
  for (int item = 0; item < critical; ++item) sum += gain(item);
  unblocked += sum - tolerance::cancellation * (unblocked + sum);
  scale = std::max(1.0, std::floor(all_gains / (sum + 1)));
  for (int item = 0; item < critical; ++item) gains[item] = static_cast<int>(std::ceil(scale * gain(item)));
}

std::vector<CriticalItem> critical_items(const Knapsacks& game) {
  std::vector<CriticalItem> result;
  long weight = 0;
  for (int item = 0; item <= game.size(); ++item) {
    if (item < game.size()) {
      weight += game.items[item].weight;
      if (weight <= game.capacity || game.items[item].weight == 0) continue;
    }
    const CriticalBound bound(game, item);
    result.push_back({item, bound.after(fractional_gain(game, bound.gains))});
  }
  std::ranges::sort(result, {}, &CriticalItem::bound);
  return result;
}

}  // namespace mlv::interdiction
