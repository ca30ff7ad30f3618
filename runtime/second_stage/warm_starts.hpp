#pragma once

#include "runtime/engine/lp_solver.hpp"

namespace mlv {

/// Chooses where each scenario of a lane starts: from its neighbour's basis, which costs nothing to have, or from its
/// own of the last pass. Its own is better once the first decision moves less than the scenarios differ, so each pass
/// goes on with them for as long as they take fewer pivots than neighbours have.
class WarmStarts {
 public:
  /// A scenario may keep so many numbers. Where a whole state takes more, it keeps its basis, or nothing.
  WarmStarts(int scenarios, double numbers) : scenarios_(scenarios), numbers_(numbers) {}

  void begin_pass() { own_ = {}; }
  /// Whether a new LP is the best start for a scenario. Neighbours of a large LP can be so unlike that presolve gains
  /// more than their bases do.
  [[nodiscard]] bool starts_afresh(int scenario, const LpSolver& lp);
  /// `is_uniform` says that all scenarios so far have had one matrix. Returns whether the LP's bounds have changed.
  bool restore(int scenario, LpSolver& lp, bool is_uniform);
  /// After an optimum that took so many pivots.
  void keep(int scenario, LpSolver& lp, long pivots, bool is_uniform);

 private:
  [[nodiscard]] bool prefers_own() const;
  [[nodiscard]] double others_pivots() const;

  struct Effort {
    double pivots = 0;
    double solves = 0;
    [[nodiscard]] double mean() const { return pivots / std::max(1.0, solves); }
  };
  struct Kept {
    std::optional<LpSolver::Snapshot> state;
    Basis basis;
  };

  int scenarios_;
  double numbers_;
  std::vector<Kept> kept_;
  Effort own_;         ///< In this pass.
  Effort neighbours_;  ///< In all.
  Effort fresh_;
  bool was_fresh_ = true;
  bool was_own_ = false;
  bool keeps_states_ = false;
};

}  // namespace mlv
