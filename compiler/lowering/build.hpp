#pragma once

#include "compiler/lowering/compile.hpp"
#include "compiler/lowering/model.hpp"
#include "grammar/reporter.hpp"

namespace mlv::lowering {

/// Evaluates whatever is resolved in a model. The problem is whole only where the reporter has no error.
[[nodiscard]] Problem build(const Model& model, const CompileOptions& options, Reporter& reporter);

}  // namespace mlv::lowering
