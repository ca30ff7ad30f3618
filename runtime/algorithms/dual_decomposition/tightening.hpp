#pragma once

#include "runtime/engine/linear_program.hpp"

namespace mlv {

/// Strengthens a MILP's relaxation. It bounds each of the first `chosen` columns where going further serves no row and
/// saves no cost, and then shrinks the big-M coefficients of binary columns to what the bounds need (Savelsbergh).
///
/// Every point of the new program is one of the old. The optimum stays, for any values of the other columns.
void tighten_big_m(LinearProgram& program, int chosen);

}  // namespace mlv
