#include "runtime/algorithms/benders/subproblems.hpp"

#include <algorithm>

namespace mlv {

Subproblems::Subproblems(const Problem& problem, const Stop& stop) {
  const bool has_follower = problem.deciders != Deciders::one;
  for (const Scenario& scenario : problem.scenarios) {
    stop.check();
    SecondStage stage = second_stage_of(problem, scenario);
    SecondStage follower;
    if (has_follower) {
      follower = stage;
      stage = choice_stage(std::move(stage));
    }
    const auto known = std::ranges::find_if(
        shared_, [&](const Shared& other) { return differ_in_right_hand_sides_alone(other.program, stage.program); });
    const bool is_new = known == shared_.end();
    has_ray_ = is_new && has_improving_ray((has_follower ? follower : stage).program, stop);
    if (has_ray_) return;
    Shared& shared = is_new ? shared_.emplace_back(stage.program, follower.program, stop) : *known;
    for (Constraint& row : stage.program.rows) row.terms = std::vector<Term>();  // The tree has them.
    all_.push_back({std::move(stage), shared.tree, std::move(follower), has_follower ? &shared.function : nullptr});
  }
}

ScenarioSubproblem& Subproblems::at(int scenario, const Affine* cap) {
  ScenarioSubproblem& own = all_[scenario];
  if (own.function == nullptr) return own;
  own.stage.program.rows.back().upper = cap != nullptr ? cap->constant : infinity;
  own.stage.linking.back() = cap != nullptr ? sparse(cap->slopes) : std::vector<Term>();
  for (Term& term : own.stage.linking.back()) term.coefficient = -term.coefficient;
  return own;
}

long Subproblems::tree_nodes() const {
  long nodes = 0;
  for (const Shared& shared : shared_) nodes += std::ssize(shared.tree.branches());
  return nodes;
}

}  // namespace mlv
