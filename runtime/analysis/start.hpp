#pragma once

#include <optional>
#include <span>

#include "mlv/result.hpp"
#include "runtime/search/run.hpp"

namespace mlv {

/// Offers the run the first decision that is nearest to some values, as far as a short search finds. Warns where that
/// is not the one given, or has no feasible reaction.
void try_start(const Problem& problem, std::span<const std::optional<double>> values, Run& run, Result& result);

}  // namespace mlv
