#pragma once

#include "compiler/problem/problem.hpp"
#include "grammar/diagnostic.hpp"
#include "grammar/source.hpp"

namespace mlv {

/// An MPS file, fixed or free, as a plain MILP with its columns and rows in file order. Rows of type N are left out.
/// Throws DiagnosticError at the first fault.
[[nodiscard]] Problem read_mps(const Source& source, Diagnostics& warnings);

}  // namespace mlv
