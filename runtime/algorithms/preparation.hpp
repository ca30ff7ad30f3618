#pragma once

#include "compiler/problem/reformulations/reformulation.hpp"
#include "runtime/algorithms/registry.hpp"

namespace mlv {

/// Applies, in turn, each of the exact reformulations that has something to change and leaves a problem that the
/// algorithm takes.
[[nodiscard]] Reformulation prepared_for(const Algorithm& algorithm, Reformulation posed);

}  // namespace mlv
