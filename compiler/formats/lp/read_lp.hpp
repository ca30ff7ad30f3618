#pragma once

#include "grammar/source.hpp"
#include "mlv/diagnostic.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// A file in CPLEX's LP format as a plain MILP, with its columns in order of first mention and its rows in file order.
/// User cuts are left out, and rows may share a name. Throws DiagnosticError at the first fault.
[[nodiscard]] Problem read_lp(const Source& source, Diagnostics& warnings);

}  // namespace mlv
