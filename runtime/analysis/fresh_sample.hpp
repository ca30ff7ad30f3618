#pragma once

#include "runtime/analysis/sampler.hpp"
#include "runtime/analysis/study.hpp"

namespace mlv {

/// Estimates the true objective of a result's first decision, in the user's sense, from `draws` scenarios that had no
/// part in choosing it. They are drawn and dropped in batches. `problem` is the sample that the result solves.
///
/// A sample's CVaR is too low on average. So each CVaR is written as t + E[max(0, cost - t)] / (1 - level), which is at
/// least the true one for any t (Rockafellar and Uryasev), with t fixed at the quantile of the result's own costs. The
/// whole risk is then the mean of independent terms, one a draw.
///
/// Where there is no estimate, a warning in the result says why. A limit or a failure becomes the result's status.
[[nodiscard]] Estimate estimate_decision(const Problem& problem, Result& result, const Sampler& sampler, int draws,
                                         const Study& study);

}  // namespace mlv
