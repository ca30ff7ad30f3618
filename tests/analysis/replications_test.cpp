#include "runtime/analysis/replications.hpp"

#include <algorithm>

#include <doctest/doctest.h>

#include "compiler/problem/sampling.hpp"
#include "runtime/analysis/solve.hpp"

namespace mlv {
namespace {

/// Orders x at 3 and sells min(x, demand) at 5, where the demand is uniform on [0, 100].
///
/// The mean cost is -2x + x^2 / 40, which is least at x = 40, with -40. The worst half of outcomes are the demands
/// below 50, so for x <= 50 the cvar(0.5) is -2x + x^2 / 20. An even mix of the two is -2x + 3x^2 / 80, which is least
/// at x = 80 / 3, with -80 / 3.
struct Newsvendor {
  Sense sense = Sense::minimize;
  Risk risk;

  Problem operator()(Sample sample) const {
    const double sign = sign_of(sense);
    Problem problem{.variables = {{"order", 0, 100}, {"sold", 0, 100}},
                    .first_stage_size = 1,
                    .rows = {{"stock", RowRole::second_stage, {{0, -1}, {1, 1}}, -infinity, 0}},
                    .leader = {"", sense, {{0, 3 * sign}, {1, -5 * sign}}},
                    .follower = {"", sense, {{1, -5 * sign}}},
                    .scenarios = std::vector<Scenario>(sample.size),
                    .risk = risk,
                    .sample = sample};
    for (int number = 0; number < sample.size; ++number) {
      const double demand = RandomStream(sample.seed, number).uniform(0, 100);
      problem.scenarios[number] = {"s", 1.0 / sample.size, {{Change::Target::variable_upper, -1, 1, demand}}};
    }
    return problem;
  }
};

Result replicate(const Sampler& sampler, Sample sample, SamplingPlan plan,
                 const SolveOptions& options = {.threads = 1}) {
  const Problem problem = sampler(sample);
  Result result = solve(problem, options);
  add_sampling(problem, result, sampler, plan, Study(options));
  return result;
}

bool holds(const Estimate& estimate, double value) { return std::abs(*estimate.mean - value) <= *estimate.half_width; }

bool warns(const Result& result, std::string_view code) {
  return std::ranges::find(result.diagnostics, code, &Diagnostic::code) != result.diagnostics.end();
}

// Of 200 intervals at 95 %, the number that hold has a mean of 190 and a deviation of 3.1.
constexpr int trials = 200;

TEST_CASE("each interval holds its own value 95 times in 100") {
  // With one draw the order is the demand, so the bound is -2 * demand, whose mean is -100.
  int lower = 0;
  int upper = 0;
  for (std::uint64_t seed = 0; seed < trials; ++seed) {
    const Result result = replicate(Newsvendor{}, {1, seed}, {10, 300});
    const double order = result.point->first_stage[0];
    lower += holds(result.sampling->lower, -100);
    upper += holds(result.sampling->upper, -2 * order + order * order / 40);
  }
  for (const int count : {lower, upper}) CHECK((count >= 180 && count <= 198));
}

TEST_CASE("the intervals bracket the true optimum, in either sense and under CVaR") {
  for (const Sense sense : {Sense::minimize, Sense::maximize}) {
    for (const bool is_mix : {false, true}) {
      const Newsvendor model{sense, is_mix ? Risk{0.5, 0, {{0.5, 0.5}}} : Risk{}};
      const double optimum = sign_of(sense) * (is_mix ? -80.0 / 3 : -40);
      int bracketed = 0;
      for (std::uint64_t seed = 0; seed < trials / 4; ++seed) {
        const Sampling sampling = *replicate(model, {30, seed}, {5, 400}).sampling;
        CHECK((sense == Sense::minimize ? sampling.lower : sampling.upper).size == 5);
        CHECK((sense == Sense::minimize ? sampling.upper : sampling.lower).size == 400);
        bracketed += *sampling.lower.mean - *sampling.lower.half_width <= optimum &&
                     optimum <= *sampling.upper.mean + *sampling.upper.half_width;
      }
      CHECK(bracketed >= 45);
    }
  }
}

TEST_CASE("under CVaR both sides close in on the optimum") {
  const Sampling sampling = *replicate(Newsvendor{.risk = {0.5, 0, {{0.5, 0.5}}}}, {2000, 1}, {10, 100'000}).sampling;
  CHECK(std::abs(*sampling.lower.mean + 80.0 / 3) < 1.5);
  CHECK(std::abs(*sampling.upper.mean + 80.0 / 3) < 0.6);
}

TEST_CASE("a worst case has a bound but no interval for the decision, and a thin tail is told") {
  const Result worst = replicate(Newsvendor{.risk = {0, 1}}, {20, 0}, {5});
  CHECK(*worst.sampling->lower.mean < 0);
  CHECK(!worst.sampling->upper.mean);
  CHECK(warns(worst, "sampled-worst-case"));
  CHECK(warns(replicate(Newsvendor{.risk = {0, 0, {{1, 0.999}}}}, {20, 0}, {5}), "thin-tail"));
}

TEST_CASE("an interrupt keeps the replications and the draws that were finished") {
  std::atomic<bool> interrupt = false;
  const auto sampler = [&](Sample sample) {
    if (sample.seed == derived_seed(0, SampleUse::replication, 4)) interrupt = true;
    return Newsvendor{}(sample);
  };
  const Result result = replicate(sampler, {20, 0}, {10, 250}, {.threads = 1, .interrupt = &interrupt});
  CHECK(result.limit == Limit::interrupt);
  CHECK(result.verified);
  CHECK(warns(result, "unfinished"));
  CHECK(result.sampling->upper.size == 250);
  CHECK(result.sampling->lower.mean == replicate(Newsvendor{}, {20, 0}, {4, 250}).sampling->lower.mean);
}

TEST_CASE("an infeasible replication proves the model infeasible, and an unbounded one only spoils the bound") {
  const auto spoiling = [](const std::function<void(Problem&)>& spoil) {
    return [spoil](Sample sample) {
      Problem problem = Newsvendor{}(sample);
      if (sample.seed == derived_seed(0, SampleUse::replication, 2)) spoil(problem);
      return problem;
    };
  };
  const Result infeasible = replicate(spoiling([](Problem& problem) { problem.rows[0].upper = -200; }), {5, 0}, {4});
  CHECK(infeasible.status == Status::infeasible);
  CHECK(!infeasible.point);
  CHECK(warns(infeasible, "infeasible-replication"));

  const auto free_money = [](Problem& problem) {
    problem.variables[0].upper = infinity;
    problem.leader.terms[0].coefficient = -1;
  };
  const Result unbounded = replicate(spoiling(free_money), {5, 0}, {4});
  CHECK(unbounded.status == Status::optimal);
  CHECK(!unbounded.sampling->lower.mean);
  CHECK(unbounded.sampling->upper.half_width);
  CHECK(warns(unbounded, "replication-without-bound"));
}

}  // namespace
}  // namespace mlv
