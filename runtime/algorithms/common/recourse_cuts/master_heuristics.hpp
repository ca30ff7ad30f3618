#pragma once

#include <array>
#include <random>

#include "runtime/algorithms/common/recourse_cuts/candidates.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/search/cut_set.hpp"

namespace mlv {

/// Looks for good first decisions, from the first cuts on, within a share of the run's work.
///
/// It takes turns between three ways. It rounds the relaxation's best point. It dives: rounds the master's optimum a
/// few columns at a time, with further cuts on the way, so that it learns what its rounding costs. And it solves the
/// master with most of the incumbent fixed, much as RINS does (Danna, Rothberg and Le Pape).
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
  struct Way {
    double work = 0;
    std::size_t searches = 0;
  };

  void start();
  void round_centre(std::span<const double> centre, double up_from);
  void dive(double up_from);
  [[nodiscard]] std::vector<int> most_doubtful(std::span<const double> best, std::span<const double> centre);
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
  double spent_at_success_ = 0;
  std::array<Way, 3> ways_;
  double pass_work_ = 0;                             ///< About that of one pass over the scenarios.
  double free_share_ = threshold::first_free_share;  ///< Of the integer columns, in a neighbourhood.
};

}  // namespace mlv
