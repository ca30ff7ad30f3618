#pragma once

#include "mlv/diagnostic.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// Warnings of what is valid but likely a mistake: a leader who cannot affect the follower, and coefficients that span
/// more than nine orders of magnitude.
[[nodiscard]] Diagnostics warnings_about(const Problem& problem);

}  // namespace mlv
