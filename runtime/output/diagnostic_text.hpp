#pragma once

#include <string>

#include "mlv/diagnostic.hpp"
#include "runtime/output/text.hpp"

namespace mlv {

/// Each diagnostic as its place and cause, the source line with the fault underlined, and the hint.
/// Of a long line it shows the part around the fault; of a long list, the start, errors before warnings.
[[nodiscard]] std::string diagnostics_text(const Diagnostics& diagnostics, const TextStyle& style);

}  // namespace mlv
