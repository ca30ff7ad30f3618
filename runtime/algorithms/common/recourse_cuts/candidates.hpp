#pragma once

#include <map>

#include "runtime/algorithms/common/recourse_cuts/cut_model.hpp"
#include "runtime/search/run.hpp"
#include "runtime/second_stage/reaction_subproblem.hpp"

namespace mlv {

/// Where the tree gets its cuts.
struct Scenarios {
  RecourseLp& all;
  RecourseLp& quick;  ///< Gives valid cuts for less work, or is the same as `all`.
  bool is_exact;      ///< The LPs are the second stage itself.
};

/// The integer first decisions that the tree and its heuristics have met. Each is looked at in three steps of rising
/// cost, each step once. They add cuts to the model, and offer points to the run.
class Candidates {
 public:
  Candidates(const Problem& problem, Scenarios scenarios, CutModel& model, Run& run);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Scenarios& scenarios() const { return scenarios_; }
  [[nodiscard]] CutModel& model() { return model_; }
  /// Whether some decision's cost has been found to have no bound.
  [[nodiscard]] bool is_unbounded() const { return is_unbounded_; }

  // Each returns whether the step was still to be taken.

  /// The LPs are degenerate at a corner of the box. A step towards the centre picks the duals whose cuts are best there
  /// (Magnanti and Wong).
  bool bound(const std::vector<double>& decision, std::span<const double> centre);
  bool linearise(const std::vector<double>& decision);
  /// Where the LPs are not the whole truth, and leave hope. The cutoff is in the run's terms.
  bool evaluate(const std::vector<double>& decision, double cutoff);

 private:
  struct Visit {
    std::vector<double> costs;  ///< Of each scenario's LP, while the exact evaluation is still to come.
    bool is_bounded = false;
    bool is_linearised = false;
  };

  const Problem& problem_;
  Scenarios scenarios_;
  CutModel& model_;
  Run& run_;
  ReactionSubproblem subproblem_;
  std::map<std::vector<double>, Visit> visits_;
  bool is_unbounded_ = false;
};

}  // namespace mlv
