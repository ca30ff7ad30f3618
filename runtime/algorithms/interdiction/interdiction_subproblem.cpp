#include "runtime/algorithms/interdiction/interdiction_subproblem.hpp"

#include <numeric>

#include "compiler/problem/risk.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv::interdiction {

InterdictionSubproblem::InterdictionSubproblem(const Problem& problem, const Game& game, const Stop& stop)
    : problem_(problem), game_(game), stop_(stop) {
  for (std::size_t scenario = 0; scenario < game.followers.size(); ++scenario)
    solvers_.emplace_back(game.followers[scenario], game.penalties[scenario], stop);
}

/// A bound on the risk from one on each scenario, with the weights that are worst at the decision.
Affine InterdictionSubproblem::combined_cut(std::span<const std::vector<double>> reactions,
                                            std::span<const double> decision) const {
  std::vector<Affine> bounds;
  std::vector<double> costs;
  for (std::size_t scenario = 0; scenario < reactions.size(); ++scenario)
    costs.push_back(bounds.emplace_back(solvers_[scenario].cuts().cut(reactions[scenario], decision)).at(decision));
  const std::vector<double> weights = risk_weights(problem_, costs);
  Affine sum{0, std::vector<double>(decision.size())};
  for (std::size_t scenario = 0; scenario < bounds.size(); ++scenario) sum.add(bounds[scenario], weights[scenario]);
  return sum;
}

std::optional<Affine> InterdictionSubproblem::first_bound() const {
  std::vector<std::vector<double>> reactions;
  for (const Follower& follower : game_.followers) {
    MilpResult reaction = solve_milp(follower.program, stop_, {.gap = threshold::first_reaction_gap});
    if (!reaction.found()) return std::nullopt;
    reactions.push_back(std::move(reaction.point));
  }
  return combined_cut(reactions, std::vector<double>(game_.leader.columns()));
}

Response InterdictionSubproblem::respond(std::span<const double> decision, const EvaluationLimits& /*limits*/) {
  evaluated_.reset();
  reactions_.clear();
  Response response{.point = {{decision.begin(), decision.end()}}};
  for (int scenario = 0; scenario < std::ssize(solvers_) && response.scenario < 0; ++scenario) {
    const Follower& follower = game_.followers[scenario];
    if (const MilpResult& reaction = solvers_[scenario].react(decision); reaction.found()) {
      reactions_.push_back(reaction.point);
      response.point.second_stage.push_back(follower.variables_at(reaction.point, decision));
      response.costs.push_back(std::inner_product(decision.begin(), decision.end(), follower.leader_cost.begin(),
                                                  follower.leader_constant - reaction.objective));
    } else {
      response = {Reaction::Outcome::no_feasible_decision, scenario};
    }
  }
  evaluated_.emplace(decision.begin(), decision.end());
  if (response.scenario < 0) response.value = risk_value(problem_, response.costs);
  return response;
}

std::optional<BendersCut> InterdictionSubproblem::cut(std::span<const double> decision) {
  if (evaluated_ && std::ranges::equal(*evaluated_, decision)) {
    if (reactions_.size() == solvers_.size()) return BendersCut{combined_cut(reactions_, decision)};
    return BendersCut{solvers_[reactions_.size()].feasibility_cut(decision), true};
  }
  std::vector<std::vector<double>> reactions;
  for (FollowerSolver& solver : solvers_) {
    const MilpResult& reaction = solver.separate(decision);
    if (!reaction.found()) return std::nullopt;
    reactions.push_back(reaction.point);
  }
  return BendersCut{combined_cut(reactions, decision)};
}

}  // namespace mlv::interdiction
