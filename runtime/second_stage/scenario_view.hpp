#pragma once

#include "runtime/second_stage/second_stage.hpp"

namespace mlv {

/// The numbers of the second stage for one first decision and one scenario. Going to another scenario takes time in
/// proportion to the changes of the two, not to the size of the core.
///
/// Its *variables* are the second stage's columns, then its rows, then the coupling rows.
class ScenarioView {
 public:
  ScenarioView(const Problem& problem, const SecondStage& core);

  /// To be followed by `set_scenario`.
  void set_first_stage(std::span<const double> first_stage);
  void set_scenario(int scenario);

  /// For a row, these bound its second-stage terms.
  [[nodiscard]] std::span<const Interval> bounds() const { return bounds_; }
  /// The variables whose bounds may differ from those after the `set_scenario` before.
  [[nodiscard]] std::span<const int> moved() const { return moved_; }
  [[nodiscard]] std::span<const double> follower_cost() const { return follower_cost_; }
  [[nodiscard]] std::span<const double> leader_cost() const { return leader_cost_; }
  /// The part of the scenario's cost that the first decision settles.
  [[nodiscard]] double settled_cost() const { return settled_cost_; }
  /// What turns the second-stage columns' matrix of the scenario before into this one's. Rows count from 0.
  [[nodiscard]] std::span<const std::pair<int, Term>> edits() const { return edits_; }
  [[nodiscard]] bool has_own_follower_cost() const { return has_own_follower_cost_; }

  /// Adds to a form over the first stage what the scenario's own first-stage coefficients contribute, times `scale`:
  /// `cost_weight` times its changes of cost, less `weights[variable]` times its changes in each row.
  void add_own_slopes(std::span<const double> weights, double scale, double cost_weight,
                      std::span<double> slopes) const;

 private:
  void make(const Change& change);

  const Problem& problem_;
  const SecondStage& core_;
  std::vector<int> variable_of_row_;
  std::vector<double> first_stage_;
  std::vector<Interval> core_bounds_;  ///< At the first decision.
  std::vector<double> taken_;          ///< For each variable, its first-stage terms' value in the core.
  double core_cost_ = 0;

  std::vector<Interval> bounds_;
  std::vector<int> changed_;
  std::vector<int> moved_;
  std::vector<double> follower_cost_;
  std::vector<double> leader_cost_;
  std::vector<const Change*> first_stage_changes_;
  double settled_cost_ = 0;
  std::vector<std::pair<int, Term>> edits_;
  std::vector<std::pair<int, Term>> restorations_;
  bool has_own_follower_cost_ = false;
  bool has_own_leader_cost_ = false;
};

}  // namespace mlv
