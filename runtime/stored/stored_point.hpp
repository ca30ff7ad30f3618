#pragma once

#include "compiler/model/general_model.hpp"
#include "mlv/diagnostic.hpp"
#include "runtime/stored/stored_result.hpp"

namespace mlv {

/// The error for a result file that does not fit the model.
[[nodiscard]] Diagnostic mismatch(const std::string& file, std::string message);

/// The result's point, with its helpers filled in. Puts the stored scenarios in the model's order. Throws
/// DiagnosticError unless the result and the model have the same scenarios and variables.
[[nodiscard]] Point stored_point(const GeneralModel& model, StoredResult& stored, const std::string& file);

}  // namespace mlv
