#include "runtime/search/relaxation.hpp"

#include "runtime/engine/lattice.hpp"

namespace mlv {

Relaxation::Relaxation(LinearProgram linear_program, double constant)
    : program(std::move(linear_program)),
      offset(constant),
      step(program.integer.begin(), program.integer.end()),
      objective_step(value_step(sparse(program.cost), program.integer)) {
  for (int column = 0; column < columns(); ++column) {
    if (program.integer[column] != 0) integers.push_back(column);
  }
  for (Constraint& row : program.rows) {
    step.push_back(value_step(row.terms, program.integer));
    if (step.back() == 0) continue;
    const Interval rounded = on_lattice({row.lower, row.upper}, step.back());
    row.lower = rounded.lower;
    row.upper = rounded.upper;
  }
}

Interval Relaxation::bounds(int variable) const {
  if (variable < columns()) return {program.lower[variable], program.upper[variable]};
  return {program.rows[variable - columns()].lower, program.rows[variable - columns()].upper};
}

}  // namespace mlv
