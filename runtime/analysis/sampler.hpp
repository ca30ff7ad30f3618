#pragma once

#include <functional>
#include <string>

#include "mlv/problem.hpp"

namespace mlv {

/// Draws a sample of one model. Several threads call it at once. It may throw DiagnosticError.
using Sampler = std::function<Problem(Sample)>;

enum class SampleUse : std::uint8_t { replication, fresh_batch };

/// The seed of one of the further samples that follow from the user's. Replication 0 has the user's own; all others
/// are independent of it, of each other, and of those of any other seed.
[[nodiscard]] std::uint64_t derived_seed(std::uint64_t seed, SampleUse use, int index);

}  // namespace mlv
