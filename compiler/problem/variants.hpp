#pragma once

#include <span>

#include "compiler/problem/problem.hpp"

namespace mlv {

/// The high-point relaxation: the leader takes the second decision too, under the rows of both. Its optimum is a bound
/// on the problem's, whichever way the follower breaks ties.
[[nodiscard]] Problem without_follower(Problem problem);

/// The same rows with both objectives 0. For one decider, it is feasible exactly where the problem is.
[[nodiscard]] Problem without_objectives(Problem problem);

/// The scenario in which each random number is at its mean over some scenarios, with their whole probability.
[[nodiscard]] Scenario mean_scenario(const Problem& problem, std::span<const int> scenarios);

/// The problem with one scenario, in which each random number is at its mean.
[[nodiscard]] Problem mean_value_problem(const Problem& problem);

}  // namespace mlv
