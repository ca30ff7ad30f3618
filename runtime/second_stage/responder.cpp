#include "runtime/second_stage/responder.hpp"

#include <algorithm>
#include <numeric>

#include "compiler/problem/risk.hpp"

namespace mlv {
namespace {

using Outcome = Reaction::Outcome;

constexpr std::size_t cached_numbers = 4'000'000;

}  // namespace

Responder::Responder(const Problem& problem, const Stop& stop, int threads)
    : problem_(problem),
      stop_(stop),
      threads_(threads),
      core_(second_stage_of(problem, {})),
      lanes_(lanes_for(static_cast<int>(problem.scenarios.size()))) {
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane)
    reactors_.emplace_back(problem, core_, stop, cached_numbers / lanes_.size());
}

Response Responder::respond(std::span<const double> first_stage, std::span<const double> lower_bounds, double cutoff) {
  const std::size_t count = problem_.scenarios.size();
  Response response{.point = {{first_stage.begin(), first_stage.end()}, std::vector<std::vector<double>>(count)},
                    .costs = std::vector<double>(count)};
  std::vector<Outcome> outcomes(count, Outcome::found);
  const bool is_bounded = !lower_bounds.empty();
  const std::vector<double> weights = is_bounded ? risk_weights(problem_, lower_bounds) : std::vector<double>{};
  std::atomic<double> bound =
      std::inner_product(weights.begin(), weights.end(), lower_bounds.begin(), is_bounded ? 0 : -infinity);
  const auto is_hopeless = [&](Outcome outcome) {
    return outcome != Outcome::found &&
           (outcome != Outcome::leader_unbounded || problem_.deciders == Deciders::pessimistic);
  };
  std::atomic<std::size_t> first_hopeless = count;
  for_each_task(static_cast<int>(lanes_.size()), threads_, [&](int lane) {
    reactors_[lane].set_first_stage(first_stage);
    const std::size_t end = lanes_[lane].end;
    for (std::size_t scenario = lanes_[lane].begin; scenario < std::min(end, first_hopeless.load()) && bound <= cutoff;
         ++scenario) {
      stop_.check();
      Reaction reaction = reactors_[lane].react(static_cast<int>(scenario));
      outcomes[scenario] = reaction.outcome;
      response.costs[scenario] = reaction.cost;
      response.point.second_stage[scenario] = std::move(reaction.decision);
      if (is_bounded && reaction.outcome == Outcome::found)
        bound += weights[scenario] * (reaction.cost - lower_bounds[scenario]);
      std::size_t known = first_hopeless;
      while (is_hopeless(reaction.outcome) && scenario < known &&
             !first_hopeless.compare_exchange_weak(known, scenario)) {
      }
    }
  });
  const auto failed = first_hopeless < count ? outcomes.begin() + first_hopeless
                                             : std::ranges::find(outcomes, Outcome::leader_unbounded);
  if (failed != outcomes.end()) {
    response.outcome = *failed;
    response.scenario = static_cast<int>(failed - outcomes.begin());
  } else if (bound <= cutoff) {
    response.value = risk_value(problem_, response.costs);
  }
  return response;
}

}  // namespace mlv
