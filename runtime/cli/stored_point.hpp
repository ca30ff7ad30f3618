#pragma once

#include "grammar/diagnostic.hpp"
#include "runtime/cli/stored_result.hpp"

namespace mlv {

/// The error for a result file that does not fit the model.
[[nodiscard]] Diagnostic mismatch(const std::string& file, std::string message);

/// The result's point, with its helpers filled in. Puts the stored scenarios in the problem's order. Throws
/// DiagnosticError unless the result and the problem have the same scenarios and variables.
[[nodiscard]] Point stored_point(const Problem& problem, StoredResult& stored, const std::string& file);

}  // namespace mlv
