#pragma once

#include <optional>

#include "runtime/algorithms/interdiction/game.hpp"

namespace mlv::interdiction {

/// A game in which each player has one knapsack, in whole numbers.
struct Knapsacks {
  struct Item {
    int profit = 0;  ///< Positive.
    int weight = 0;  ///< At most the capacity.
    int cost = 0;    ///< Positive; above the budget where the item cannot be blocked.
    int column = 0;  ///< Among the follower's.
    Blocker blocker;
  };
  std::vector<Item> items;  ///< By falling profit per weight, then by rising cost.
  int budget = 0;
  int capacity = 0;
  double profit_unit = 1;
  std::vector<double> idle;  ///< The leader's decision that spends least.

  [[nodiscard]] int size() const { return static_cast<int>(items.size()); }
};

/// For each item, whether it is in some set.
using Selection = std::vector<char>;

/// Nothing where the game is of another kind, or its numbers are too large for tables within so many bytes.
[[nodiscard]] std::optional<Knapsacks> knapsacks_of(const Game& game, double memory = infinity);

struct Packing {
  int value = 0;
  Selection chosen;
};

/// Solves a 0-1 knapsack problem by dynamic programming.
[[nodiscard]] Packing best_packing(std::span<const int> values, std::span<const int> sizes, int room);

}  // namespace mlv::interdiction
