#pragma once

#include <cmath>

#include "runtime/engine/linear_program.hpp"
#include "tests/support/draw.hpp"

namespace mlv::testing {

struct Shape {
  int columns = 8;
  int rows = 8;
  int spread = 9;        ///< Of the coefficients. A small one gives ties.
  double density = 0.8;  ///< Of the matrix.
  double open = 0;       ///< The chance that a bound is missing.
  double tight = 0.2;    ///< The chance that a row passes through the hidden point.
  double astray = 0;     ///< The chance that a row ignores the hidden point.
  double integers = 0;   ///< The share of integer columns.
};

inline Constraint random_row(Draw& draw, const Shape& shape, const std::vector<double>& through) {
  Constraint row;
  double activity = 0;
  for (int column = 0; column < shape.columns; ++column) {
    const int coefficient = draw.chance(shape.density) ? draw.between(-shape.spread, shape.spread) : 0;
    if (coefficient != 0) row.terms.push_back({column, static_cast<double>(coefficient)});
    activity += coefficient * through[column];
  }
  if (draw.chance(shape.astray)) activity += draw.between(-5, 5) * shape.spread;
  const auto slack = [&] { return draw.chance(shape.tight) ? 0 : draw.between(0, 2 * shape.spread); };
  const int kind = draw.between(0, 9);
  if (kind < 6) row.upper = activity + (kind == 5 ? 0 : slack());
  if (kind > 3) row.lower = activity - (kind == 5 ? 0 : slack());
  return row;
}

/// Whole numbers throughout, around a hidden integer point.
inline LinearProgram random_program(Draw& draw, const Shape& shape, std::vector<double>& through) {
  LinearProgram program;
  through.clear();
  for (int column = 0; column < shape.columns; ++column) {
    const int low = draw.between(-2, 1);
    const int high = low + draw.between(0, 3);
    through.push_back(draw.between(low, high));
    const Interval bounds{draw.chance(shape.open) ? -infinity : low, draw.chance(shape.open) ? infinity : high};
    program.add_column(bounds, draw.between(-shape.spread, shape.spread), draw.chance(shape.integers));
  }
  for (int row = 0; row < shape.rows; ++row) program.add_row(random_row(draw, shape, through));
  return program;
}

/// The same LP in other units, which range over 2 * `orders` powers of ten. Its optimal value stays.
inline LinearProgram badly_scaled(Draw& draw, LinearProgram program, int orders) {
  std::vector<double> units;
  for (int column = 0; column < program.columns(); ++column) {
    units.push_back(std::pow(10.0, draw.between(-orders, orders)));
    program.cost[column] *= units.back();
    program.lower[column] /= units.back();
    program.upper[column] /= units.back();
  }
  for (Constraint& row : program.rows) {
    const double unit = std::pow(10.0, draw.between(-orders, orders));
    for (Term& term : row.terms) term.coefficient *= unit * units[term.column];
    row.lower *= unit;
    row.upper *= unit;
  }
  return program;
}

}  // namespace mlv::testing
