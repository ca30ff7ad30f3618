#pragma once

#include "compiler/formats/load.hpp"

namespace mlv {

/// Gives the diagnostics that point into the problem's source their line's text. A compiled problem may be older than
/// its source, so its lines are not quoted.
void quote_source(const ModelRequest& request, const Problem& problem, Diagnostics& diagnostics);

}  // namespace mlv
