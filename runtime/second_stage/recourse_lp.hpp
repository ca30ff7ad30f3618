#pragma once

#include "runtime/engine/lp_solver.hpp"
#include "runtime/second_stage/recourse_share.hpp"
#include "runtime/second_stage/subproblem.hpp"

namespace mlv {

/// What the scenarios' LPs prove about the objective, from one first decision or one direction.
///
/// The objective is the core's first-stage cost and constant, plus a sum of *parts*: one for each cluster's share of
/// the expectation, and one for the tail measures together.
struct Linearisation {
  std::vector<Affine> parts;       ///< A lower bound on each part, tight here. Empty unless every LP has an optimum.
  std::vector<Affine> infeasible;  ///< Functions that are positive here, and at most 0 where all LPs are feasible.
  bool unbounded = false;          ///< Some LP is unbounded, and so is wherever it is feasible.
  std::vector<double> costs;       ///< Of each scenario.
};

/// The linear relaxations of a one-decider problem's second stage, solved for all scenarios at once, as the L-shaped
/// methods need them.
class RecourseLp final : public Subproblem {
 public:
  /// The scenarios fall into that many clusters of consecutive ones, as `cluster` gives them.
  RecourseLp(const Problem& problem, int clusters, const Stop& stop, const Pool& pool);

  [[nodiscard]] const SecondStage& core() const { return core_; }
  [[nodiscard]] int parts() const { return clusters_ + (has_tail_ ? 1 : 0); }
  [[nodiscard]] int clusters() const { return clusters_; }
  [[nodiscard]] Lane cluster(int index) const;
  [[nodiscard]] long pivots() const { return pivots_; }

  /// Says that first decisions will come in small steps, so that a scenario's own last basis may be the better start.
  void expect_small_steps() { has_small_steps_ = true; }

  /// Where `decisions` is given, it receives each scenario's optimum.
  [[nodiscard]] Linearisation at(std::span<const double> first_stage,
                                 std::vector<std::vector<double>>* decisions = nullptr);
  /// Bounds whose slopes along a direction of the first stage are those of the functions far out along it.
  [[nodiscard]] Linearisation along(std::span<const double> direction);
  /// The sum of the parts, or the first feasibility cut. Either is tight.
  [[nodiscard]] std::optional<BendersCut> cut(std::span<const double> first_stage) override;

 private:
  [[nodiscard]] Response respond(std::span<const double> first_stage, const EvaluationLimits& limits) override;
  [[nodiscard]] std::vector<Lane> lanes(const Pool& pool) const;
  [[nodiscard]] RecourseShare::Setup setup_for(Lane range) const;
  [[nodiscard]] Linearisation linearise(std::span<const double> first_stage, bool is_direction,
                                        std::vector<std::vector<double>>* decisions);
  [[nodiscard]] Affine tail_part(std::span<const double> costs, std::span<const Affine> scenarios) const;

  const Problem& problem_;
  SecondStage core_;
  bool has_tail_;
  int clusters_;
  bool has_small_steps_ = false;
  long pivots_ = 0;
  Spread<RecourseShare> shares_;
};

}  // namespace mlv
