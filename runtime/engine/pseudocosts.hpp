#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

/// The mean rise of the bound for each unit by which a branch moved a column, down (0) and up (1).
class Pseudocosts {
 public:
  explicit Pseudocosts(int columns) : columns_(columns) {}

  void record(int column, bool up, double distance, double rise) {
    const double rate = std::max(rise, 0.0) / std::max(distance, threshold::least_branching_distance);
    columns_[column][up].add(rate);
    all_.add(rate);
  }

  /// How many branches the less known direction has had.
  [[nodiscard]] int trials(int column) const { return std::min(columns_[column][0].count, columns_[column][1].count); }

  [[nodiscard]] double estimate(int column, bool up, double distance) const {
    const Mean& mean = columns_[column][up].count > 0 ? columns_[column][up] : all_;
    return distance * (mean.count > 0 ? mean.value : 1);
  }

  /// The product rule (Achterberg), for the rises of the two children.
  [[nodiscard]] double score(double down, double up) const {
    const double least = threshold::least_rise_share * all_.value + tolerance::cancellation;
    return std::max(down, least) * std::max(up, least);
  }

  /// The score expected of a column whose value has this fractional part.
  [[nodiscard]] double expected_score(int column, double fraction) const {
    return score(estimate(column, false, fraction), estimate(column, true, 1 - fraction));
  }

 private:
  struct Mean {
    double value = 0;
    int count = 0;
    void add(double rate) {
      count = std::min(count + 1, 1 << 20);
      value += (rate - value) / count;
    }
  };

  std::vector<std::array<Mean, 2>> columns_;
  Mean all_;
};

}  // namespace mlv
