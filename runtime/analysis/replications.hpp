#pragma once

#include "runtime/analysis/sampler.hpp"
#include "runtime/analysis/study.hpp"

namespace mlv {

/// What is kept of one replication.
struct Replication {
  std::optional<Status> status;  ///< Empty unless it ran to its end, or to the node limit.
  std::optional<double> bound;
};

/// Solves the replications after the first.
struct ReplicationJob {
  using Output = Replication;
  static constexpr std::string_view name = "further replications";

  Sampler sampler;
  Sample first;

  void run(int index, const SolveOptions& options, Replication& output, Result& verdict) const;
};

/// Brackets the optimum of the model that `problem` is a sample of, and sets `result.sampling` (Mak, Morton and Wood).
///
/// A sample's optimum is better than the true one on average, so the mean of the replications' proven bounds estimates
/// a bound. The result's own first decision, priced on fresh draws, estimates a value that can be reached. Where
/// `problem` is no sample, its own bound and objective are the bracket.
///
/// A limit leaves what was finished. An infeasible replication makes the result infeasible. Does not throw.
void add_sampling(const Problem& problem, Result& result, const Sampler& sampler, SamplingPlan plan,
                  const Study& study);

}  // namespace mlv
