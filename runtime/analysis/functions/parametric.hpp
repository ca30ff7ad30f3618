#pragma once

#include "runtime/analysis/functions/piecewise.hpp"
#include "runtime/engine/stop.hpp"

namespace mlv {

// A *parametric program* has its parameter as its last column, which is continuous and has no cost. That column's
// bounds are the range, and must be finite. The program has no improving ray.

/// The optimum for each value of the parameter, with the integer columns fixed as in `values`. It is convex.
[[nodiscard]] Piecewise restriction_function(LinearProgram program, std::span<const double> values, const Stop& stop);

struct ParametricOptimum {
  /// The values of all columns at some point, with the continuous restriction at its integer part.
  struct Part {
    std::vector<double> values;
    Piecewise function;
  };
  Piecewise function;
  std::vector<Part> parts;  ///< The function is the least of theirs.
};

/// The optimum for each value of the parameter (after Ralphs and Hassanzadeh). From left to right, a MILP looks below
/// each piece of the least restriction so far, until none is left to find. Throws where there are too many.
[[nodiscard]] ParametricOptimum parametric_optimum(const LinearProgram& program, const Stop& stop);

}  // namespace mlv
