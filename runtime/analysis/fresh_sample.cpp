#include "runtime/analysis/fresh_sample.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/describe.hpp"
#include "compiler/problem/helpers.hpp"
#include "runtime/analysis/jobs.hpp"
#include "runtime/analysis/respond.hpp"

namespace mlv {
namespace {

/// A batch is as large as the sample that was solved, within these: each costs one reading of the model.
constexpr int smallest_batch = 100;
constexpr int largest_batch = 1000;
/// With fewer draws than this in a CVaR's tail, the mean of the terms is far from normal.
constexpr double min_tail_draws = 50;

/// What one scenario's cost adds to the risk, apart from a worst case.
class RiskTerm {
 public:
  /// The costs are those of equally likely scenarios, and set the thresholds.
  RiskTerm(const Risk& risk, std::vector<double> costs) : expectation_(risk.expectation) {
    std::ranges::sort(costs);
    for (const auto& [weight, level] : risk.cvar) {
      if (level == 0) {
        expectation_ += weight;
      } else {
        const auto rank = static_cast<std::size_t>(std::ceil(level * static_cast<double>(costs.size())));
        tails_.push_back({weight, 1 - level, costs[rank - 1]});
      }
    }
  }

  [[nodiscard]] double operator()(double cost) const {
    double term = expectation_ * cost;
    for (const Tail& tail : tails_) {
      term += tail.weight * (tail.threshold + std::max(0.0, cost - tail.threshold) / tail.share);
    }
    return term;
  }

 private:
  struct Tail {
    double weight = 0;
    double share = 0;
    double threshold = 0;
  };

  double expectation_;
  std::vector<Tail> tails_;
};

void explain_failure(const Problem& batch, Sample sample, const Response& response, Result& verdict) {
  const bool is_gain =
      response.outcome == Reaction::Outcome::leader_unbounded && batch.deciders != Deciders::pessimistic;
  verdict.status = is_gain ? Status::unbounded : Status::infeasible;
  warn(verdict, is_gain ? "unbounded-in-fresh-sample" : "infeasible-in-fresh-sample",
       fmt::format("the decision is {} in a fresh draw, scenario '{}' of {}, so its objective has no interval",
                   is_gain ? "unbounded" : "infeasible", batch.scenarios[response.scenario].name, describe(sample)),
       is_gain ? "bound the second stage's variables"
               : "draw more with --samples, or let the second stage pay for a shortfall in place of forbidding it");
}

void warn_of_thin_tails(const Risk& risk, long draws, Result& result) {
  for (const auto& [weight, level] : risk.cvar) {
    const double needed = std::round(min_tail_draws / (1 - level));
    if (weight == 0 || level == 0 || static_cast<double>(draws) >= needed) continue;
    warn(result, "thin-tail",
         fmt::format("few of the {} fresh draws lie in the tail of cvar({}), so the decision's interval is rough",
                     draws, level),
         fmt::format("give --fresh-samples {:.0f} or more", needed));
  }
}

void explain_worst_case(double worst, long draws, Result& result) {
  const double share = 1 - std::pow(1 - confidence, 1 / static_cast<double>(draws));
  warn(result, "sampled-worst-case",
       fmt::format("no sample bounds a worst case, so the decision's objective has no interval; the worst of {} fresh "
                   "draws is {:.8g}, and with {:g} % confidence under {:.2g} % of all outcomes are worse",
                   draws, worst, 100 * confidence, 100 * share),
       "solve all the scenarios, or use a measure such as cvar(0.99)");
}

}  // namespace

void BatchJob::run(int index, const SolveOptions& options, FreshBatch& output, Result& verdict) const {
  const Stop stop = start_clock(options);
  const Sample sample{std::min(size, draws - index * size), derived_seed(seed, SampleUse::fresh_batch, index)};
  const Problem batch = sampler(sample);
  // The user's variables come first, and the helpers after them may not be those of the sample that was solved.
  Point point{first_stage};
  point.first_stage.resize(batch.first_stage_size);
  fill_helpers(batch, point);
  const Response response = respond_to(batch, point.first_stage, stop, options.threads);
  if (response.outcome != Reaction::Outcome::found) return explain_failure(batch, sample, response, verdict);
  const RiskTerm term(batch.risk, own_costs);
  for (const double cost : response.costs) output.terms.add(sign_of(batch.leader.sense) * term(cost));
  output.worst_cost = std::ranges::max(response.costs);
}

Estimate estimate_decision(const Problem& problem, Result& result, const Sampler& sampler, int draws,
                           const Study& study) {
  const double sign = sign_of(problem.leader.sense);
  std::vector<double> own_costs;
  for (const ScenarioCost& cost : result.scenario_costs) own_costs.push_back(sign * cost.objective);
  const int size = std::clamp(problem.sample->size, smallest_batch, largest_batch);
  std::vector<FreshBatch> batches((draws - 1) / size + 1);
  const Result verdict = run_jobs(
      study, BatchJob{sampler, problem.sample->seed, size, draws, result.point->first_stage, std::move(own_costs)},
      std::span(batches));
  if (verdict.status == Status::infeasible || verdict.status == Status::unbounded) {
    result.diagnostics.push_back(verdict.diagnostics.front());
    return {};
  }
  if (verdict.status != Status::ok) adopt(result, verdict);

  Moments terms;
  for (const FreshBatch& batch : batches) terms.add(batch.terms);
  const Estimate estimate = terms.estimate();
  if (estimate.size == 0) return {};
  if (problem.risk.worst_case > 0) {
    explain_worst_case(sign * std::ranges::max(batches, {}, &FreshBatch::worst_cost).worst_cost, estimate.size, result);
    return {};
  }
  warn_of_thin_tails(problem.risk, estimate.size, result);
  return estimate;
}

}  // namespace mlv
