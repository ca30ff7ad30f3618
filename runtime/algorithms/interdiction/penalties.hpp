#pragma once

#include <optional>

#include "runtime/algorithms/interdiction/game.hpp"

namespace mlv::interdiction {

/// Whether taking less of an item that can be blocked always keeps a reaction feasible.
[[nodiscard]] bool is_downward_monotone(const Follower& follower);

/// For each item a number, at least 0, such that for every feasible reaction y and every decision that leaves the
/// follower some reaction:  best profit >= profit of y - sum over blocked items of penalty * y,
/// where profits are those under the decision's discounts.
/// Nothing unless the follower is downward monotone or its rows form a network.
[[nodiscard]] std::optional<std::vector<double>> penalties_of(const Follower& follower);

}  // namespace mlv::interdiction
