#pragma once

#include "grammar/fault_log.hpp"
#include "grammar/source.hpp"
#include "grammar/syntax.hpp"

namespace mlv {

/// Parses any text as a .mlv model. A statement with a syntax error is reported and becomes a broken node.
[[nodiscard]] SyntaxTree parse(const Source& source, FaultLog& reporter, const SizeLimits& limits = {});

}  // namespace mlv
