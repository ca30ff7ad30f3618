#include "runtime/analysis/replications.hpp"

#include <span>

#include <fmt/core.h>

#include "compiler/problem/describe.hpp"
#include "runtime/analysis/fresh_sample.hpp"
#include "runtime/analysis/jobs.hpp"
#include "runtime/analysis/solve.hpp"

namespace mlv {
namespace {

constexpr int fresh_draws_per_sampled = 20;
constexpr int min_fresh_draws = 2000;

/// The node limit holds for each solve by itself, so only the others end the study.
bool is_cut_short(const Result& result) { return result.limit && result.limit != Limit::nodes; }

Replication replication_of(const Result& result) {
  return is_cut_short(result) ? Replication{} : Replication{result.status, result.bound};
}

Sample sample_of(Sample first, int replication) {
  return {first.size, derived_seed(first.seed, SampleUse::replication, replication)};
}

/// Solves all but the first. Whatever ends them becomes the result's status.
void replicate(const Problem& problem, Result& result, const Sampler& sampler, std::span<Replication> replications,
               const Study& study) {
  const Result verdict = run_jobs(study, ReplicationJob{sampler, *problem.sample}, replications.subspan(1));
  if (verdict.status == Status::infeasible) {
    result = {.algorithm = result.algorithm,
              .reason = result.reason,
              .statistics = result.statistics,
              .information = result.information ? std::optional(Information{}) : std::nullopt};
  }
  if (verdict.status != Status::ok) adopt(result, verdict);
}

Estimate estimate_bound(const Problem& problem, Result& result, std::span<const Replication> replications) {
  Moments bounds;
  for (int index = 0; index < std::ssize(replications); ++index) {
    const auto& [status, bound] = replications[index];
    if (status == Status::limit && !result.limit) adopt(result, {.status = Status::limit, .limit = Limit::nodes});
    if (bound) bounds.add(*bound);
    if (bound || !status) continue;
    const bool is_unbounded = status == Status::unbounded;
    warn(result, "replication-without-bound",
         fmt::format("the replication with {} {}, so the bound has no interval",
                     describe(sample_of(*problem.sample, index)),
                     is_unbounded ? "is unbounded" : "proved no bound within the node limit"),
         is_unbounded ? "draw more with --samples, or bound the variables" : "raise --node-limit");
    return {};
  }
  return bounds.estimate();
}

Estimate exactly(std::optional<double> value) { return value ? Estimate{1, value, 0.0} : Estimate{}; }

/// The bound's side and the decision's.
std::pair<Estimate, Estimate> bracket(const Problem& problem, Result& result, const Sampler& sampler, SamplingPlan plan,
                                      const Study& study) {
  if (!problem.sample) return {exactly(result.bound), exactly(result.objective)};
  const auto stands = [&] { return result.status == Status::optimal || result.status == Status::limit; };
  const auto goes_on = [&] { return stands() && !is_cut_short(result); };
  std::vector<Replication> replications(plan.replications);
  replications.front() = replication_of(result);
  const int usual_draws = std::max(min_fresh_draws, fresh_draws_per_sampled * problem.sample->size);
  const int draws = plan.fresh_draws > 0 ? plan.fresh_draws : usual_draws;
  Estimate decision;
  if (goes_on() && result.point) decision = estimate_decision(problem, result, sampler, draws, study);
  if (goes_on()) replicate(problem, result, sampler, replications, study);
  if (!stands()) return {};
  const Estimate bound = estimate_bound(problem, result, replications);
  if (is_cut_short(result)) {
    warn(result, "unfinished",
         fmt::format("the intervals rest on the {} of {} replications and {} of {} fresh draws that were finished",
                     bound.size, plan.replications, decision.size, draws),
         "--gap and --node-limit shorten each replication");
  }
  return {bound, decision};
}

}  // namespace

void ReplicationJob::run(int index, const SolveOptions& options, Replication& output, Result& verdict) const {
  const Stop stop = start_clock(options);
  const Sample sample = sample_of(first, index + 1);
  const Problem drawn = sampler(sample);
  stop.check();
  SolveOptions rest = options;
  rest.time_limit -= stop.elapsed();
  const Result solved = solve(drawn, rest);
  output = replication_of(solved);
  if (solved.status == Status::optimal || solved.status == Status::unbounded || solved.limit == Limit::nodes) return;
  adopt(verdict, solved);
  for (Diagnostic& diagnostic : verdict.diagnostics) diagnostic.message += fmt::format(" (with {})", describe(sample));
  if (solved.status != Status::infeasible) return;
  warn(verdict, "infeasible-replication",
       fmt::format("no first decision is feasible in all the scenarios of {}, so none is in the model",
                   describe(sample)),
       "let the second stage pay for a shortfall in place of forbidding it");
}

void add_sampling(const Problem& problem, Result& result, const Sampler& sampler, SamplingPlan plan,
                  const Study& study) {
  const auto [bound, decision] = bracket(problem, result, sampler, plan, study);
  result.sampling = problem.leader.sense == Sense::minimize ? Sampling{bound, decision, plan.replications}
                                                            : Sampling{decision, bound, plan.replications};
}

}  // namespace mlv
