#include "runtime/algorithms/interdiction/corridor.hpp"

#include <algorithm>
#include <cmath>

namespace mlv::interdiction {

Corridor::Corridor(const Knapsacks& game, std::span<const CriticalItem> criticals, int target, const Stop& stop)
    : game_(game), moves_(at(game.size(), 0)) {
  std::vector<int> ahead;
  for (const CriticalItem& critical : criticals) {
    if (critical.bound > target) break;
    stop.check();
    const CriticalBound bound(game, critical.item);
    tabulate_gains(bound, ahead);
    const double needed = std::max(0.0, std::ceil((bound.unblocked - target) * bound.scale));
    if (ahead[game.budget] >= needed) admit(bound, static_cast<int>(needed), ahead);
  }
}

/// The most gain that each budget blocks from each item on.
void Corridor::tabulate_gains(const CriticalBound& bound, std::vector<int>& ahead) const {
  const int width = game_.budget + 1;
  ahead.resize(std::max(ahead.size(), at(bound.critical + 1, 0)));
  std::fill_n(&ahead[at(bound.critical, 0)], width, 0);
  for (int item = bound.critical - 1; item >= 0; --item) {
    const int cost = game_.items[item].cost;
    const int gain = bound.gains[item];
    int* const row = &ahead[at(item, 0)];
    const int* const next = row + width;
    std::copy_n(next, cost, row);
    for (int budget = cost; budget < width; ++budget) row[budget] = std::max(next[budget], next[budget - cost] + gain);
  }
}

/// Adds the moves of all decisions that leave the critical item open and block the gain that is needed.
void Corridor::admit(const CriticalBound& bound, int needed, const std::vector<int>& ahead) {
  constexpr int unreached = -1'050'000'000;
  // The most gain behind, by the budget that is left. It is unreached outside [least, most].
  std::vector<int> behind(game_.budget + 1, unreached);
  std::vector<int> next = behind;
  int least = game_.budget;
  int most = game_.budget;
  behind[most] = 0;
  for (int item = 0; item < game_.size() && least <= most; ++item) {
    const int cost = item == bound.critical ? game_.budget + 1 : game_.items[item].cost;
    const int gain = item < bound.critical ? bound.gains[item] : 0;
    const int* const rest = &ahead[at(std::min(item + 1, bound.critical), 0)];
    const int* const from = behind.data();
    int* const to = next.data();
    std::uint8_t* const moves = &moves_[at(item, 0)];
    for (int budget = least; budget <= most; ++budget) {
      const int so_far = from[budget];
      const bool fits = so_far + rest[budget] >= needed;
      moves[budget] |= fits ? leave : 0;
      to[budget] = fits ? so_far : unreached;
    }
    for (int budget = std::max(least, cost); budget <= most; ++budget) {
      const int so_far = from[budget] + gain;
      const bool fits = so_far + rest[budget - cost] >= needed;
      moves[budget] |= fits ? block : 0;
      to[budget - cost] = std::max(to[budget - cost], fits ? so_far : unreached);
    }
    std::fill(behind.begin() + least, behind.begin() + most + 1, unreached);
    behind.swap(next);
    least = std::max(0, least - cost);
    while (least <= most && behind[least] == unreached) ++least;
    while (least <= most && behind[most] == unreached) --most;
  }
}

}  // namespace mlv::interdiction
