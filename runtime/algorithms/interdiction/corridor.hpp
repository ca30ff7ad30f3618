#pragma once

#include <cstdint>

#include "runtime/algorithms/interdiction/critical_items.hpp"
#include "runtime/engine/stop.hpp"

namespace mlv::interdiction {

/// The moves that a decision can make and still hold the follower to a target, for each item and each budget that is
/// left on reaching it. Every move in it leads on to the last item.
class Corridor {
 public:
  enum Move : std::uint8_t { leave = 1, block = 2 };

  Corridor(const Knapsacks& game, std::span<const CriticalItem> criticals, int target, const Stop& stop);

  [[nodiscard]] bool allows(int item, int budget, Move move) const { return (moves_[at(item, budget)] & move) != 0; }
  /// Whether no decision meets the target.
  [[nodiscard]] bool is_closed() const { return game_.size() == 0 || moves_[at(0, game_.budget)] == 0; }

 private:
  [[nodiscard]] std::size_t at(int item, int budget) const {
    return std::size_t{1} * item * (game_.budget + 1) + budget;
  }
  void tabulate_gains(const CriticalBound& bound, std::vector<int>& ahead) const;
  void admit(const CriticalBound& bound, int needed, const std::vector<int>& ahead);

  const Knapsacks& game_;
  std::vector<std::uint8_t> moves_;
};

}  // namespace mlv::interdiction
