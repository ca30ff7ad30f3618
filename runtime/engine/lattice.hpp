#pragma once

#include <span>

#include "runtime/engine/linear_program.hpp"

namespace mlv {

/// The greatest step of which every coefficient is a whole multiple: 0.25 for 0.5 and 1.75. It is 0 where the
/// coefficients are not fractions with a common denominator of moderate size, or where all are 0.
[[nodiscard]] double common_step(std::span<const Term> terms);

/// The step between the values that the terms take at integer points; 0 where a column is continuous.
[[nodiscard]] double value_step(std::span<const Term> terms, std::span<const char> integer);

/// The multiples of a positive step within an interval, as an interval.
[[nodiscard]] Interval on_lattice(Interval bounds, double step);

/// The greatest value worth finding once `incumbent` is known, for an objective with that value step (0 for none).
[[nodiscard]] double cutoff_below(double incumbent, double step);

}  // namespace mlv
