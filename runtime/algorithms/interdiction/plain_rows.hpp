#pragma once

#include "runtime/engine/linear_program.hpp"

namespace mlv::interdiction {

/// Undoes the spelling of a program's rows, and keeps its points. Rows of one term become bounds, multiples of one row
/// become one row, and sides that the bounds imply go. Each row that is left has an upper bound.
void make_rows_plain(LinearProgram& program);

}  // namespace mlv::interdiction
