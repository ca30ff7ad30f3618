#pragma once

#include "compiler/model/general_model.hpp"
#include "runtime/engine/stop.hpp"

namespace mlv {

/// The one entry to the algorithms: tightens the problem, picks an algorithm, runs it, and verifies the point that it
/// found. Where floating point cannot be trusted with the problem, or fails on it, `rational` takes over. Does not
/// throw. Within another solve, that one's `outer` stop takes the place of the options' time limit and interrupt.
[[nodiscard]] Result solve(const Problem& problem, const SolveOptions& options = {},
                           const std::optional<Stop>& outer = std::nullopt);

/// Hands a model to the algorithms for its shape. Does not throw.
[[nodiscard]] Result solve(const GeneralModel& model, const SolveOptions& options = {});

}  // namespace mlv
