#include "runtime/algorithms/kkt/face_search.hpp"

#include <cmath>

#include "runtime/engine/tolerances.hpp"

namespace mlv {

FaceSearch::FaceSearch(const NestedProgram& nested, const Stop& stop) : nested_(nested), outer_(nested.program, stop) {
  const LinearProgram& whole = nested.program;
  for (const InnerLp& inner : nested.inner) {
    LinearProgram own;
    for (int column = inner.first_column; inner.owns(column); ++column)
      own.add_column({whole.lower[column], whole.upper[column]}, inner.cost[column - inner.first_column]);
    for (const int row : inner.rows) {
      Constraint part;
      for (const Term& term : whole.rows[row].terms) {
        if (inner.owns(term.column)) part.terms.push_back({term.column - inner.first_column, term.coefficient});
      }
      own.add_row(std::move(part));
    }
    inner_.emplace_back(std::move(own), stop);
  }
}

bool FaceSearch::enter_face(const InnerLp& inner, LpSolver& lp, std::span<const double> values) {
  for (int index = 0; index < lp.rows(); ++index) {
    const Constraint& row = nested_.program.rows[inner.rows[index]];
    double taken = 0;
    for (const Term& term : row.terms) taken += inner.owns(term.column) ? 0 : term.coefficient * values[term.column];
    lp.set_bounds(lp.columns() + index, {row.lower - taken, row.upper - taken});
  }
  if (lp.solve() != LpStatus::optimal) return false;
  for (int variable = 0; variable < lp.variables(); ++variable) {
    const int row = variable < lp.columns() ? -1 : inner.rows[variable - lp.columns()];
    Interval bounds =
        row < 0 ? lp.bounds(variable) : Interval{nested_.program.rows[row].lower, nested_.program.rows[row].upper};
    const double dual = lp.reduced_costs()[variable];
    if (dual > tolerance::cancellation && std::isfinite(bounds.lower)) bounds.upper = bounds.lower;
    if (dual < -tolerance::cancellation && std::isfinite(bounds.upper)) bounds.lower = bounds.upper;
    outer_.set_bounds(row < 0 ? inner.first_column + variable : outer_.columns() + row, bounds);
  }
  return true;
}

LpStatus FaceSearch::search(std::span<const double> values) {
  for (std::size_t k = 0; k < inner_.size(); ++k) {
    if (!enter_face(nested_.inner[k], inner_[k], values)) return LpStatus::infeasible;
  }
  for (int column = 0; column < outer_.columns(); ++column) {
    if (nested_.program.integer[column] != 0)
      outer_.set_bounds(column, {std::rint(values[column]), std::rint(values[column])});
  }
  return outer_.solve();
}

}  // namespace mlv
