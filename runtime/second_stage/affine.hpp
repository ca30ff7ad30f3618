#pragma once

#include <numeric>
#include <span>
#include <vector>

namespace mlv {

/// constant + slopes . first_stage
struct Affine {
  double constant = 0;
  std::vector<double> slopes;

  [[nodiscard]] double at(std::span<const double> first_stage) const {
    return std::transform_reduce(slopes.begin(), slopes.end(), first_stage.begin(), constant);
  }
  void add(const Affine& other, double factor = 1) {
    constant += factor * other.constant;
    for (std::size_t column = 0; column < slopes.size(); ++column) slopes[column] += factor * other.slopes[column];
  }
};

}  // namespace mlv
