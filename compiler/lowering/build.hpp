#pragma once

#include "compiler/lowering/compile.hpp"
#include "compiler/lowering/data/data.hpp"
#include "compiler/lowering/model.hpp"
#include "grammar/fault_log.hpp"

namespace mlv::lowering {

/// Evaluates whatever is resolved in a model. The problem is whole only where the reporter has no error.
[[nodiscard]] Problem build(const Model& model, Data& data, const CompileOptions& options, FaultLog& reporter);

}  // namespace mlv::lowering
