#pragma once

#include "compiler/problem/reformulations/reformulation.hpp"
#include "runtime/algorithms/registry.hpp"

namespace mlv {

struct Preparation {
  Stop stop;
  bool has_point = false;  ///< A start, an incumbent or a known point is to go forth.
};

/// Applies, in turn, each of the exact reformulations that has something to change and leaves a problem that the
/// algorithm takes, or that has no second stage. `solve_by_parts` solves either.
[[nodiscard]] Reformulation prepared_for(const Algorithm& algorithm, Reformulation posed,
                                         const Preparation& preparation = {});

}  // namespace mlv
