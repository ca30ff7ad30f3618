#pragma once

#include "runtime/analysis/sampler.hpp"
#include "runtime/analysis/statistics.hpp"
#include "runtime/analysis/study.hpp"

namespace mlv {

struct FreshBatch {
  Moments terms;  ///< In the user's sense.
  double worst_cost = -infinity;
};

/// Prices a first decision on batches of fresh draws.
struct BatchJob {
  using Output = FreshBatch;
  static constexpr std::string_view name = "batches of fresh draws";

  Sampler sampler;
  std::uint64_t seed = 0;
  int size = 0;   ///< Of a batch.
  int draws = 0;  ///< In all.
  std::vector<double> first_stage;
  std::vector<double> own_costs;  ///< In the sample that gave the decision.

  void run(int index, const SolveOptions& options, FreshBatch& output, Result& verdict) const;
};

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
