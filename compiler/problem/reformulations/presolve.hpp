#pragma once

#include <optional>

#include "compiler/problem/presolve/reductions.hpp"
#include "compiler/problem/reformulations/reformulation.hpp"

namespace mlv {

struct PresolveOptions {
  /// A point goes `forth` at the same cost only where every point is kept.
  presolve::Keeping keeping = presolve::Keeping::an_optimum;
  Checkpoint checkpoint;
  presolve::Reductions* reductions = nullptr;  ///< Learns what was done.
};

/// The problem without the columns and rows that the reductions of presolve/reductions.hpp take out, in a fixed number
/// of passes. It has the same optimum and the same helpers. What proves a problem infeasible or unbounded stays in it.
///
/// Nothing where the problem stays as it is.
[[nodiscard]] std::optional<Reformulation> presolved(const Problem& problem, const PresolveOptions& options = {});

}  // namespace mlv
