#pragma once

#include <span>
#include <vector>

#include "runtime/engine/stop.hpp"

namespace mlv {

/// The parts into which a large follower's problem falls once the first decision is fixed, in every scenario.
///
/// One row that holds the follower's objective to its optimum would join them again. A row for each part says the same,
/// and leaves the engine to solve them one by one. A small problem, and one without a follower, is a single part.
class SecondStageParts {
 public:
  SecondStageParts(const Problem& problem, const Stop& stop);

  [[nodiscard]] int count() const { return count_; }
  /// Columns count from the first of the second stage.
  [[nodiscard]] int of(int column) const { return part_of_.empty() ? 0 : part_of_[column]; }
  /// The terms in each part.
  [[nodiscard]] std::vector<std::vector<Term>> split(std::span<const Term> terms) const;

 private:
  int count_ = 1;
  std::vector<int> part_of_;
};

}  // namespace mlv
