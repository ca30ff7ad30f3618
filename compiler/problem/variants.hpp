#pragma once

#include "compiler/problem/problem.hpp"

namespace mlv {

/// The high-point relaxation: the leader takes the second decision too, under the rows of both. Its optimum is a bound
/// on the problem's, whichever way the follower breaks ties.
[[nodiscard]] Problem without_follower(Problem problem);

/// The same rows with both objectives 0. For one decider, it is feasible exactly where the problem is.
[[nodiscard]] Problem without_objectives(Problem problem);

/// The problem with one scenario, in which each random number is at its mean.
[[nodiscard]] Problem mean_value_problem(const Problem& problem);

}  // namespace mlv
