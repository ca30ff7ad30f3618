#pragma once

#include <climits>

#include "compiler/problem/reformulations/reformulation.hpp"
#include "runtime/algorithms/registry.hpp"
#include "runtime/engine/stop.hpp"

namespace mlv {

struct Attempt {
  Reformulation posed;  ///< Of the user's problem.
  Choice choice;
  long nodes = LONG_MAX;  ///< Its own limits, beside those of the options.
  double seconds = infinity;
};

/// Runs one algorithm, from the point and the statistics of the attempts before it. The result's point and objective
/// are verified for the user's problem. Its status and its bound are those of the problem posed. Does not throw.
[[nodiscard]] Result attempt(const Problem& problem, const Attempt& plan, const SolveOptions& options, const Stop& stop,
                             const Result& before);

}  // namespace mlv
