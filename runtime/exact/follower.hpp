#pragma once

#include "runtime/exact/branch_and_bound.hpp"
#include "runtime/exact/stage.hpp"
#include "runtime/second_stage/subproblem.hpp"

namespace mlv::exact {

/// What follows a first decision in one scenario.
struct ExactReaction {
  Reaction::Outcome outcome = Reaction::Outcome::found;
  /// An optimal decision of the second stage's own problem, with its value, wherever there is one. Where the outcome is
  /// `found`, or the follower is pessimistic and its harm has an end, it is the one that the leader must reckon with.
  std::vector<Rational> decision;
  Rational value;
  Rational cost;  ///< The scenario's whole cost, to be minimised.
  /// For a pessimistic follower: what its optimal reactions leave to the first stage's terms in each coupling row.
  /// Empty where some harm has no end.
  std::optional<std::vector<Bounds>> room;
  int broken_row = -1;  ///< The coupling row that one of them breaks, if any.
};

/// One scenario's second stage at one first decision, in rational numbers.
class Follower {
 public:
  /// The stage must outlive it. Where values for the second stage are given, its bounds and rows are widened just as
  /// far as those need.
  Follower(const Stage& stage, std::span<const Rational> first_stage, const Stop& stop,
           std::span<const Rational> tolerated = {});

  [[nodiscard]] ExactReaction react(Deciders deciders);

  /// The second stage's own optimum. Its variables are the problem's columns, then the stage's rows.
  [[nodiscard]] BranchAndBound::Solution optimise(const Restrictions& restrictions = {});
  [[nodiscard]] const RationalSimplex& lp() const { return search_.lp(); }
  [[nodiscard]] const Program& program() const { return program_; }

 private:
  void choose_best(ExactReaction& reaction, const Restriction& is_optimal);
  void choose_worst(ExactReaction& reaction, const Restriction& is_optimal);
  void take(const BranchAndBound::Solution& solution, ExactReaction& reaction) const;

  const Stage& stage_;
  Stop stop_;
  std::vector<Rational> first_stage_;
  Program program_;  ///< Its last variable is the follower's objective.
  BranchAndBound search_;
};

/// Each scenario's reaction.
[[nodiscard]] std::vector<ExactReaction> reactions_to(const Problem& problem, std::span<const Rational> first_stage,
                                                      const Stop& stop, int threads);

/// The reactions to a whole first decision, without tolerances. A value that has been rounded may miss a limit by that
/// rounding.
class RationalSubproblem final : public Subproblem {
 public:
  RationalSubproblem(const Problem& problem, Stop stop, int threads)
      : problem_(problem), stop_(std::move(stop)), threads_(threads) {}

 private:
  [[nodiscard]] Response respond(std::span<const double> first_stage, const EvaluationLimits& limits) override;

  const Problem& problem_;
  Stop stop_;
  int threads_;
};

/// As a Subproblem gives it.
[[nodiscard]] Response response_of(const Problem& problem, std::span<const Rational> first_stage,
                                   std::span<const ExactReaction> reactions);

}  // namespace mlv::exact
