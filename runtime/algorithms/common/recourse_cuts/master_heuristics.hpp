#pragma once

#include <random>

#include "runtime/algorithms/common/recourse_cuts/candidates.hpp"
#include "runtime/search/cut_set.hpp"

namespace mlv {

/// Looks for good first decisions, from the first cuts on, within a share of the run's work.
///
/// A dive rounds the master's optimum a few columns at a time, and takes further cuts on the way, so that it learns what
/// its rounding costs. Once there is an incumbent, most dives keep those of its values that the relaxation agrees with
/// (as RINS does: Danna, Rothberg and Le Pape), and a random part of the others.
class MasterHeuristics {
 public:
  MasterHeuristics(Candidates& candidates, Run& run);

  /// Whether the search has lasted, and has had its share since the last heuristic step.
  [[nodiscard]] bool is_due() const;
  /// Counts work that the search itself has spent on looking for points.
  void add_work(double work) { spent_ += work; }
  /// `centre` is a good point of the relaxation's first stage.
  void search(std::span<const double> centre);

 private:
  void start();
  void round_centre(std::span<const double> centre, double up_from);
  void dive(double up_from);
  void search_neighbourhood(std::span<const double> centre);
  [[nodiscard]] bool solve();
  [[nodiscard]] bool round(std::span<const int> fractional, double up_from);
  [[nodiscard]] bool try_decision(std::span<const double> values);

  Candidates& candidates_;
  CutModel& model_;
  Run& run_;
  std::optional<LpSolver> lp_;
  std::optional<CutSet> cuts_;
  std::vector<int> integers_;
  std::mt19937 random_;
  double spent_ = 0;
  double pass_work_ = 0;
  int roundings_ = 0;
  int dives_ = 0;
  int searches_ = 0;
  double free_share_ = 0.1;  ///< Of the integer columns, in a neighbourhood.
  int failures_ = 0;  ///< Dives in a row without a better point.
};

}  // namespace mlv
