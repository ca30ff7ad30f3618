#pragma once

#include <functional>
#include <span>
#include <vector>

#include "runtime/engine/linear_program.hpp"

namespace mlv {

/// slope * t + intercept. An infinite intercept, with slope 0, stands for no value.
struct LineFunction {
  double slope = 0;
  double intercept = infinity;

  [[nodiscard]] double at(double t) const { return slope * t + intercept; }
  [[nodiscard]] bool exists() const { return intercept < infinity; }
};

/// A piecewise linear function of one variable over a closed range. It may jump, and is infinite where it has no value.
struct Piecewise {
  /// A break, the value there, and the line from there to the next break, without either end.
  struct Knot {
    double at = 0;
    double value = infinity;
    LineFunction next;
  };

  /// One line over a range, ends included.
  Piecewise(Interval range, LineFunction line = {});

  [[nodiscard]] Interval range() const { return {knots.front().at, knots.back().at}; }
  /// The value at t and the line that follows. A break that is nearer than rounding errors counts as t.
  [[nodiscard]] Knot at(double t) const;

  std::vector<Knot> knots;  ///< In rising order, from one end of the range to the other.
};

/// Whether two places or two values differ by no more than rounding errors.
[[nodiscard]] bool coincide(double a, double b);

/// Removes the knots at which nothing happens.
[[nodiscard]] Piecewise simplified(Piecewise function);

/// The function over another range, without a value outside its own.
[[nodiscard]] Piecewise over(const Piecewise& function, Interval range);

// Functions that are combined have one range.
[[nodiscard]] Piecewise least_of(const Piecewise& a, const Piecewise& b);
[[nodiscard]] Piecewise greatest_of(const Piecewise& a, const Piecewise& b);
/// `function` where `test` is at most 0.
[[nodiscard]] Piecewise where_not_positive(const Piecewise& function, const Piecewise& test);
/// factor * function + line, where the function has a value.
[[nodiscard]] Piecewise transformed(Piecewise function, double factor, LineFunction line = {0, 0});

/// A convex function over a finite range, from a line that touches it at any given place (Eisner and Severance).
[[nodiscard]] Piecewise convex_function(Interval range, const std::function<LineFunction(double)>& tangent);

/// The greatest weighted sum of some functions, given the weights that are the worst for any values.
[[nodiscard]] Piecewise worst_mix(std::span<const Piecewise> functions,
                                  const std::function<std::vector<double>(std::span<const double>)>& weights_for);

/// A stretch of a function, as results show it. It may be a single point.
struct FunctionPiece {
  double from = 0;
  double to = 0;
  LineFunction line;
  bool open_from = false;  ///< The function has another value at that end, or none.
  bool open_to = false;
};

[[nodiscard]] std::vector<FunctionPiece> pieces_of(const Piecewise& function);

}  // namespace mlv
