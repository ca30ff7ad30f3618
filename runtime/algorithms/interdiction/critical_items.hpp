#pragma once

#include "runtime/algorithms/interdiction/knapsacks.hpp"

namespace mlv::interdiction {

/// A bound on the decisions at which a greedy follower first fails to fit one item, the *critical* one.
///
/// That follower has by then filled all but less than the item's weight. Pay the item's profit per weight for that
/// much, and each open item before it its *gain* over that rate: the sum is linear in the decision, and the best
/// reaction earns no less. The leader's best answer to it is a knapsack problem. The idea is that of Della Croce and
/// Scatamacchia.
struct CriticalBound {
  int critical = 0;        ///< The number of items stands for a follower who fits them all.
  double unblocked = 0;    ///< The bound where nothing is blocked.
  double scale = 1;        ///< Units of gain in one of profit.
  std::vector<int> gains;  ///< For each item before the critical one, rounded up.

  CriticalBound(const Knapsacks& game, int critical_item);
  /// The bound where the blocked items have this much gain.
  [[nodiscard]] double after(double gain) const { return unblocked - gain / scale; }
};

struct CriticalItem {
  int item = 0;
  double bound = 0;  ///< With a leader who may block fractions.
};

/// Every item that can be critical, by rising bound.
[[nodiscard]] std::vector<CriticalItem> critical_items(const Knapsacks& game);

}  // namespace mlv::interdiction
