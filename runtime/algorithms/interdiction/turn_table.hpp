#pragma once

#include <algorithm>
#include <climits>
#include <memory>

#include "runtime/algorithms/interdiction/corridor.hpp"

namespace mlv::interdiction {

/// Which entries a TurnTable has. Capacities count in units of `grain`, and weights are rounded up to them.
struct TableShape {
  /// The capacities that are kept for one item and budget: none below can be reached, and those above count as `top`.
  struct Window {
    int bottom = INT_MAX;
    int top = -1;
    long start = 0;  ///< Of its entries.
  };
  struct Level {
    int least_budget = 0;
    std::vector<Window> windows;
  };

  TableShape(const Knapsacks& game, const Corridor& corridor, int capacity_grain);
  [[nodiscard]] const Window& window(int item, int budget) const {
    return levels[item].windows[budget - levels[item].least_budget];
  }
  [[nodiscard]] int coarse(int weight) const { return (weight + grain - 1) / grain; }

  int grain = 1;
  std::vector<Level> levels;  ///< For each item, and one after the last.
  long entries = 0;
};

/// The value of the game in which the players take turns item by item, the leader within a corridor (Weninger and
/// Fukasawa). The follower knows less in it than in the true game, so it is a lower bound. Values stop at `ceiling`,
/// twice which must fit a Value.
template <typename Value>
class TurnTable {
 public:
  TurnTable(const Knapsacks& game, const Corridor& corridor, const TableShape& shape, Value ceiling, const Stop& stop)
      : shape_(shape), ceiling_(ceiling), values_(new Value[shape.entries]) {
    for (int item = game.size(); item >= 0; --item) {
      stop.check();
      int budget = shape.levels[item].least_budget;
      for (const TableShape::Window& window : shape.levels[item].windows) {
        if (window.top >= 0) fill(game, corridor, item, budget);
        ++budget;
      }
    }
  }

  /// The most that the follower is sure of, given the best profit so far that leaves each capacity.
  [[nodiscard]] Value bound(int item, int budget, const Value* so_far) const {
    const TableShape::Window& window = shape_.window(item, budget);
    const Value* const ahead = &values_[window.start];
    const int grain = shape_.grain;
    const int count = window.top - window.bottom + 1;
    const Value* const behind = so_far + window.bottom * grain;
    Value best = 0;
    if (grain == 1) {
      for (int k = 0; k < count; ++k) best = std::max<Value>(best, behind[k] + ahead[k]);
    } else {
      for (int k = 0; k < count; ++k) best = std::max<Value>(best, behind[k * grain] + ahead[k]);
    }
    return best;
  }

 private:
  /// Updates each entry of `target` from the entry of `source` at `shift` less capacity.
  template <typename Update>
  void merge(const TableShape::Window& target, const TableShape::Window& source, int shift, Update update) {
    const int first = std::max(target.bottom, shift);
    const int count = target.top - first + 1;
    if (count <= 0) return;
    Value* const out = &values_[target.start + first - target.bottom];
    const int within = std::clamp(source.top + shift - first + 1, 0, count);
    const Value* const in = &values_[source.start + std::min(first - shift, source.top) - source.bottom];
    const Value last = values_[source.start + source.top - source.bottom];
    for (int k = 0; k < within; ++k) out[k] = update(out[k], in[k]);
    for (int k = within; k < count; ++k) out[k] = update(out[k], last);
  }

  void fill(const Knapsacks& game, const Corridor& corridor, int item, int budget) {
    const TableShape::Window& window = shape_.window(item, budget);
    const Value ceiling = ceiling_;
    const bool is_end = item == game.size();
    if (is_end || !corridor.allows(item, budget, Corridor::leave)) {
      std::fill_n(&values_[window.start], window.top - window.bottom + 1, is_end ? Value{0} : ceiling);
    } else {
      const TableShape::Window& next = shape_.window(item + 1, budget);
      const auto profit = static_cast<Value>(std::min<int>(game.items[item].profit, ceiling));
      merge(window, next, 0, [](Value /*own*/, Value other) { return other; });
      merge(window, next, shape_.coarse(game.items[item].weight),
            [=](Value own, Value other) { return std::max(own, std::min<Value>(other + profit, ceiling)); });
    }
    if (!is_end && corridor.allows(item, budget, Corridor::block)) {
      merge(window, shape_.window(item + 1, budget - game.items[item].cost), 0,
            [](Value own, Value other) { return std::min(own, other); });
    }
  }

  const TableShape& shape_;
  Value ceiling_;
  std::unique_ptr<Value[]> values_;  ///< Not a vector, which would write every entry twice.
};

}  // namespace mlv::interdiction
