#pragma once

#include "runtime/algorithms/dual_decomposition/block_share.hpp"
#include "runtime/algorithms/dual_decomposition/polisher.hpp"
#include "runtime/search/run.hpp"

namespace mlv {

/// All blocks together, as the master sees them. Its columns after the first stage's each bound a *group* of blocks:
/// their weighted sum, or under a risk measure other than the expectation, the risk of all.
class Recourse {
 public:
  /// What the blocks' supports at one target come to.
  struct Cuts {
    bool is_empty = false;  ///< Some block has no point in the region.
    std::vector<Constraint> feasibility;
    std::vector<Constraint> cost;  ///< One for each group, where there is nothing else.
  };

  Recourse(const Problem& problem, const Decomposition& decomposition, Run& run);

  /// For each group, a value that it never falls below.
  [[nodiscard]] std::vector<double> floors() const;
  /// Whether some block has no point at any tenders.
  [[nodiscard]] bool is_infeasible() const;
  /// Whether some block has no optimum wherever it has a point.
  [[nodiscard]] bool is_unbounded() const;

  /// The cost cuts add up to within `slack` of the envelopes at the target.
  [[nodiscard]] Cuts cuts(const Region& region, double slack);
  /// Offers the run the first decision whose tenders are the last target, and what polishing makes of it. Returns the
  /// branch that promises most, if any block's support falls short of its optimum there.
  [[nodiscard]] std::optional<Proposal> try_out(std::span<const double> first_stage, std::span<const double> target);

 private:
  [[nodiscard]] int blocks() const { return static_cast<int>(decomposition_.blocks.size()); }
  /// The answers of all shares, as one.
  [[nodiscard]] BlockShare::Answer ask(const BlockShare::Question& question);
  void form_groups();
  /// Offers the run a first decision with its best answers, and returns that point if there is any use for it.
  std::optional<Point> evaluate(std::span<const double> first_stage);
  [[nodiscard]] std::optional<Proposal> best_proposal(std::span<const double> target);
  /// Each scenario's cost without the first stage's, from a value for each block.
  [[nodiscard]] std::vector<double> scenario_costs(std::span<const double> values) const;
  /// The row  column >= constant + slopes.tenders, or without a column, 0 >= the same.
  [[nodiscard]] Constraint row_for(std::optional<int> column, double constant, std::span<const Term> slopes) const;

  const Problem& problem_;
  const Decomposition& decomposition_;
  Run& run_;
  Spread<BlockShare> shares_;
  std::vector<std::vector<int>> groups_;
  std::vector<double> least_costs_;
  std::vector<double> weights_;       ///< Of the scenarios in the last cuts.
  std::optional<Polisher> polisher_;  ///< Only for mixed recourse after a first stage that is not all integer.
};

}  // namespace mlv
