#pragma once

#include <cmath>
#include <vector>

#include "mlv/problem.hpp"

namespace mlv::lowering {

/// The value of a linear expression.
struct Form {
  std::vector<Term> terms;
  double constant = 0;
  double remainder = 0;  ///< What rounding has taken from the constant.
  bool operator==(const Form&) const = default;

  /// Compensated summation (Neumaier).
  void add_constant(double value) {
    const double sum = constant + value;
    if (std::isfinite(sum))
      remainder += std::abs(constant) > std::abs(value) ? constant - sum + value : value - sum + constant;
    constant = sum;
  }
};

struct Interval {
  double lower = -infinity;
  double upper = infinity;
};

}  // namespace mlv::lowering
