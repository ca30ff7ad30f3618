#pragma once

#include "compiler/model/general_model.hpp"
#include "mlv/result.hpp"
#include "runtime/output/stored_values.hpp"

namespace mlv {

/// Verifies a point, and the numbers that `file` claims for it, whose scenarios are in the model's order or left out.
/// The status is `ok` with the point, `error` with the faults, or `limit`. Does not throw.
[[nodiscard]] Result verify_claims(const GeneralModel& model, Point point, const StoredResult& claims,
                                   const std::string& file, const SolveOptions& options);

}  // namespace mlv
