#include "runtime/algorithms/branch_and_cut/separator.hpp"

#include <algorithm>

#include "runtime/algorithms/common/high_point/improvements.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

Separator::Separator(const Game& game, LinkingSubproblem& subproblem, Switches switches)
    : game_(game), subproblem_(subproblem), switches_(switches) {
  for (const Follower& follower : game.followers) moves_.emplace_back(game, follower);
}

void Separator::keep(Disjunction disjunction, std::span<const double> values) {
  if (!excludes(disjunction, values)) return;
  found_.push_back(disjunction);
  pool_.add(std::move(disjunction));
}

void Separator::separate_cheaply(std::span<const double> values) {
  found_.clear();
  pool_.collect(values, threshold::pooled_disjunctions, found_);
  if (!found_.empty() || !switches_.is_on(Switch::improving_directions) || !move_search_.is_due()) return;
  for (std::size_t k = 0; k < moves_.size(); ++k) {
    for (const std::vector<Term>& direction :
         moves_[k].find(values, threshold::direction_length, threshold::improving_directions))
      keep(direction_disjunction(game_, game_.followers[k], direction), values);
  }
  move_search_.record(!found_.empty());
}

void Separator::separate_by_improving_solutions(std::span<const double> values) {
  if (!switches_.is_on(Switch::improving_solutions) || !reaction_search_.is_due()) return;
  const auto at_point = [&](int variable) { return Interval{values[variable], values[variable]}; };
  for (const Follower& follower : game_.followers) {
    const double value = values[follower.objective];
    const std::vector<double> reaction =
        subproblem_.safe_reaction(follower, at_point, value - tolerance::near(value, tolerance::deep_cut_violation));
    if (!reaction.empty()) keep(solution_disjunction(game_, follower, reaction), values);
  }
  reaction_search_.record(!found_.empty());
}

void Separator::separate_by_optimal_reactions(std::span<const double> values) {
  for (const Follower& follower : game_.followers) {
    const ValueFunction::Value& best = subproblem_.optimum(follower, values);
    if (best.is_finite()) keep(solution_disjunction(game_, follower, best.reaction), values);
    if (const Adversary* const adversary = subproblem_.adversary(follower, values)) {
      for (Disjunction& disjunction : adversary->disjunctions()) keep(std::move(disjunction), values);
    }
  }
}

void Separator::narrow_to(const Node& node) {
  for (Disjunction& disjunction : found_) disjunction = within_reach(disjunction, node);
  std::ranges::stable_sort(found_, {}, &Disjunction::size);
}

}  // namespace mlv
