#pragma once

#include "compiler/lowering/evaluator.hpp"

namespace mlv::lowering {

/// Evaluates the expression of a `risk` statement, and checks that it is a mix of measures.
[[nodiscard]] Risk evaluate_risk(Evaluator& evaluator, const Expr& mix);

}  // namespace mlv::lowering
