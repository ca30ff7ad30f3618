#pragma once

#include <string>

#include "compiler/problem/problem.hpp"

namespace mlv {

/// Any problem as one model in the language, with exact numbers and a statement for each row. Variables and scenarios
/// keep their names in results wherever a declaration can give them.
[[nodiscard]] std::string write_mlv(const Problem& problem);

}  // namespace mlv
