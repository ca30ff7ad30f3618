#pragma once

#include <deque>
#include <unordered_set>

#include "runtime/algorithms/common/high_point/adversary.hpp"
#include "runtime/algorithms/common/high_point/game.hpp"
#include "runtime/search/node.hpp"
#include "runtime/second_stage/subproblem.hpp"
#include "runtime/second_stage/value_function.hpp"

namespace mlv {

/// What lies below the linking variables of a bilevel problem: the followers' value functions, and the restriction of
/// the high-point relaxation to optimal reactions. It reads only those variables of a state, rounded, and chooses the
/// leader's others itself. A search's correctness rests on `explore`.
class LinkingSubproblem final : public Subproblem {
 public:
  LinkingSubproblem(const Game& game, Run& run);
  ~LinkingSubproblem() override;

  /// The follower's optimum at the first decision in `values`, whose linking columns are rounded.
  [[nodiscard]] const ValueFunction::Value& optimum(const Follower& follower, std::span<const double> values);

  /// Some decision that costs the follower at most `cutoff`, and that is feasible for every value of each row's tender
  /// within `range_of(variable)`. Empty where a short search finds none.
  [[nodiscard]] std::vector<double> safe_reaction(const Follower& follower,
                                                  const std::function<Interval(int)>& range_of, double cutoff);

  /// A pessimistic follower, with its witnesses at the first decision in `values`. Null where it has none there.
  [[nodiscard]] const Adversary* adversary(const Follower& follower, std::span<const double> values);

  /// Offers the run the best feasible point with the linking values in `values`, after which they are of no more
  /// interest. Returns false where such points have no least cost.
  [[nodiscard]] bool explore(std::span<const double> values, double cutoff);

 private:
  [[nodiscard]] Response respond(std::span<const double> state, const EvaluationLimits& limits) override;
  [[nodiscard]] ValueFunction& function_of(const Follower& follower);
  void round_first_stage(std::span<const double> values);

  const Game& game_;
  Run& run_;
  std::vector<std::unique_ptr<ValueFunction>> functions_;
  std::deque<Adversary> adversaries_;
  MilpSolver restriction_;
  std::unordered_set<std::vector<double>, NumbersHash> evaluated_;
  std::vector<double> first_stage_;
  std::vector<Interval> rows_;
};

}  // namespace mlv
