#pragma once

#include "compiler/problem/problem.hpp"

namespace mlv {

/// Puts a caller's problem in order, and holds it to every rule of a compiled one. Throws DiagnosticError.
[[nodiscard]] Problem admit(Problem problem);

}  // namespace mlv
