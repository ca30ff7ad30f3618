#include "runtime/second_stage/reaction_subproblem.hpp"

#include <algorithm>
#include <numeric>

#include "compiler/problem/risk.hpp"

namespace mlv {

ReactionSubproblem::ReactionSubproblem(const Problem& problem, const Stop& stop, const Pool& pool)
    : problem_(problem),
      shares_(pool, lanes_for(static_cast<int>(problem.scenarios.size()), pool), stop,
              [&problem](Lane range) { return ReactionShare::Setup{problem_for(range, problem)}; }) {}

/// Processes cannot see each other's excess over the bounds. So each gets a part of the slack below the cutoff, and
/// those that use theirs up get a part of what the others have left.
Response ReactionSubproblem::respond(std::span<const double> first_stage, const EvaluationLimits& limits) {
  using Answer = ReactionShare::Answer;
  Response response{.point = {{first_stage.begin(), first_stage.end()}}};
  const std::vector<double> bounds(limits.lower_bounds.begin(), limits.lower_bounds.end());
  const std::vector<double> weights = bounds.empty() ? bounds : risk_weights(problem_, bounds);
  const double room = bounds.empty() || limits.cutoff == infinity
                          ? infinity
                          : limits.cutoff - std::inner_product(weights.begin(), weights.end(), bounds.begin(), 0.0);
  std::vector<Answer> answers(shares_.shares(), {.is_paused = true});
  for (bool resumes = false;; resumes = true) {
    double slack = room;
    for (const Answer& answer : answers) slack -= answer.excess;
    if (slack < 0) return response;
    const auto paused = static_cast<double>(std::ranges::count(answers, true, &Answer::is_paused));
    if (paused == 0) break;
    std::vector<Answer> news = shares_.ask_each([&](int share) -> ReactionShare::Question {
      const double allowance = answers[share].excess + slack / paused;
      if (resumes) return {.allowance = allowance, .resumes = true};
      const Lane range = bounds.empty() ? Lane{} : shares_.range(share);
      return {response.point.first_stage, items_in(range, bounds), items_in(range, weights), allowance};
    });
    for (int share = 0; share < shares_.shares(); ++share) {
      if (!answers[share].is_paused) continue;
      const Answer& answer = answers[share] = std::move(news[share]);
      const int first = shares_.range(share).begin;
      if (answer.hopeless >= 0) return {answer.outcome, first + answer.hopeless, std::move(response.point)};
      if (answer.unbounded < 0 || response.scenario >= 0) continue;
      response.outcome = Reaction::Outcome::leader_unbounded;
      response.scenario = first + answer.unbounded;
    }
  }
  for (Answer& answer : answers) {
    gather(response.costs, answer.costs);
    gather(response.point.second_stage, answer.decisions);
  }
  if (response.outcome == Reaction::Outcome::found) response.value = risk_value(problem_, response.costs);
  return response;
}

}  // namespace mlv
