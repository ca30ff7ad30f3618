#pragma once

#include "runtime/search/run.hpp"

namespace mlv {

/// Whether only bounds, sides and the first stage's coefficients are random. Each scenario's LP is then convex in its
/// data, so by Jensen's inequality the LP of mean data costs no more than the mean, and so no more than the risk.
[[nodiscard]] bool has_convex_recourse(const Problem& problem);

/// A first decision to start from: the optimum of the linear relaxation where each random number is at its mean, or
/// else zeros. Where that optimum is a bound, the run gets it, so that a master is not blind while it has few cuts.
[[nodiscard]] std::vector<double> mean_value_start(const Problem& problem, Run& run);

}  // namespace mlv
