#pragma once

#include "compiler/model/general_model.hpp"

namespace mlv {

/// Puts a caller's problem in order, and validates it. Throws DiagnosticError.
[[nodiscard]] GeneralModel admit(Problem problem);

}  // namespace mlv
