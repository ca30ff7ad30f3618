#pragma once

#include "runtime/algorithms/parts/side_run.hpp"

namespace mlv {

/// Solves a large problem that only a few first-stage integers hold together, by trying each of their values. Each
/// case is presolved, and then falls apart; so it costs time linear in the size, where one relaxation of the whole
/// would cost its square.
///
/// Nothing for any other problem.
[[nodiscard]] std::optional<Conclusion> solve_by_cases(const Problem& problem, const PartSolver& solve, Run& run);

}  // namespace mlv
