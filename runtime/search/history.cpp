#include "runtime/search/history.hpp"

#include <algorithm>
#include <cmath>

namespace mlv {
namespace {

constexpr double parts = 100;

}  // namespace

void History::note(Standing standing) {
  const std::scoped_lock lock(mutex_);
  if (!standings_.empty()) {
    // Threads may arrive in another order than they looked.
    const Standing& last = standings_.back();
    standing = {std::max(standing.seconds, last.seconds), std::min(standing.objective, last.objective),
                std::max(standing.bound, last.bound)};
  }
  if (standing.seconds > last_lasts_until_) {
    standings_.emplace_back();
    last_lasts_until_ = standing.seconds * (1 + 1 / parts);
  }
  standings_.back() = standing;
}

std::vector<Standing> History::outline() const {
  const std::scoped_lock lock(mutex_);
  const auto part_of = [&](const Standing& one) { return std::ceil(parts * one.seconds / standings_.back().seconds); };
  std::vector<Standing> kept;
  for (const Standing& standing : standings_) {
    if (!kept.empty() && part_of(kept.back()) == part_of(standing)) kept.pop_back();
    kept.push_back(standing);
  }
  return kept;
}

}  // namespace mlv
