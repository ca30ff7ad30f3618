#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "mlv/problem.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

/// constant + slopes . first_stage
struct Affine {
  double constant = 0;
  std::vector<double> slopes;

  [[nodiscard]] double at(std::span<const double> first_stage) const {
    return std::transform_reduce(slopes.begin(), slopes.end(), first_stage.begin(), constant);
  }
  /// Takes rows' linking terms, times their duals, off the slopes.
  void carry_over(std::span<const Term> duals, std::span<const std::vector<Term>> linking) {
    std::vector<double> sizes(slopes.size());
    for (const auto& [row, dual] : duals) {
      for (const auto& [column, coefficient] : linking[row]) {
        slopes[column] -= dual * coefficient;
        sizes[column] += std::abs(dual * coefficient);
      }
    }
    for (std::size_t column = 0; column < slopes.size(); ++column)
      slopes[column] = tolerance::net(slopes[column], sizes[column]);
  }
  void add(const Affine& other, double factor = 1) {
    constant += factor * other.constant;
    for (std::size_t column = 0; column < slopes.size(); ++column) slopes[column] += factor * other.slopes[column];
  }
};

}  // namespace mlv
