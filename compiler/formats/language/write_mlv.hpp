#pragma once

#include <string>

#include "mlv/problem.hpp"

namespace mlv {

/// Any problem as one model in the language, with exact numbers and a statement for each row. Variables and scenarios
/// keep their names in results wherever a declaration can give them. Throws DiagnosticError where a coupling row
/// has a second-stage condition for which no constant can be derived.
[[nodiscard]] std::string write_mlv(const Problem& problem);

}  // namespace mlv
