#pragma once

#include <span>

#include "mlv/problem.hpp"

namespace mlv {

/// The high-point relaxation: the leader takes the second decision too, under the rows of both. Its optimum is a bound
/// on the problem's, whichever way the follower breaks ties.
[[nodiscard]] Problem without_follower(Problem problem);

/// The same rows with both objectives 0. For one decider, it is feasible exactly where the problem is.
[[nodiscard]] Problem without_objectives(Problem problem);

/// A restriction, for finding points: no column moves further than so many times its size from 0, or from its one
/// bound.
[[nodiscard]] Problem within_box(Problem problem, std::span<const double> sizes, double reach);

/// A relaxation with lower penalties. Each cost to the leader of a column that cannot pass 0 on its cheap side is
/// lowered to at most `cap` for one of the column's size. It is exact at points where those columns are 0.
[[nodiscard]] Problem with_capped_penalties(Problem problem, std::span<const double> sizes, double cap);

/// The scenario in which each random number is at its mean over some scenarios, with their whole probability.
[[nodiscard]] Scenario mean_scenario(const Problem& problem, std::span<const int> scenarios);

/// The problem with one scenario, in which each random number is at its mean.
[[nodiscard]] Problem mean_value_problem(const Problem& problem);

}  // namespace mlv
