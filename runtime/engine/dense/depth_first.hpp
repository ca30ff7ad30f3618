#pragma once

#include <deque>

#include "runtime/engine/branching.hpp"
#include "runtime/engine/milp.hpp"
#include "runtime/engine/objective_step.hpp"

namespace mlv {

/// Depth-first branch and bound for the many small MILPs that the algorithms ask for. A node is a copy of the LP's
/// state, so going back up costs no pivot. What it learns about branching carries over from one solve to the next.
class DepthFirst {
 public:
  DepthFirst(LpSolver& lp, std::span<const char> integer, const Stop& stop);

  void costs_changed() { step_.reset(); }

  /// Searches from the LP's optimum, improves on what `result` holds, and leaves the LP as it was. Gives up, with the
  /// status `unfinished`, after `nodes` of them or where the tree grows too deep.
  void search(const MilpLimits& limits, long nodes, MilpResult& result);

 private:
  /// The child of a split that waits for its sibling's subtree.
  struct Waiting {
    LpSolver::Snapshot parent;
    double bound = 0;
    Split split;
    bool up = false;
  };

  [[nodiscard]] bool explore(double ceiling, long last_node);
  [[nodiscard]] bool explore_in_passes(long last_node);
  [[nodiscard]] double step_now();
  [[nodiscard]] double cutoff_now();
  [[nodiscard]] bool descend();
  [[nodiscard]] bool backtrack();
  [[nodiscard]] bool enter(const Split& split, bool up);
  [[nodiscard]] bool accept_rounded();
  [[nodiscard]] bool enumerate(double ceiling, long& effort);
  [[nodiscard]] bool raise_ceiling(const std::function<bool(double)>& search);
  [[nodiscard]] double lowest_value();
  void complete(std::span<const double> point);
  [[nodiscard]] bool is_feasible(std::span<const double> point) const;
  void accept();
  void tighten_cutoff();
  [[nodiscard]] double open_bound() const;
  [[nodiscard]] long depth_limit() const;

  LpSolver& lp_;
  std::span<const char> integer_;
  Stop stop_;
  std::vector<int> integers_;
  Brancher brancher_;
  std::optional<ObjectiveStep> step_;

  const MilpLimits* limits_ = nullptr;
  MilpResult* result_ = nullptr;
  double cutoff_ = infinity;
  LpSolver::Snapshot root_;
  std::deque<Waiting> stack_;  ///< Entries past depth_ are kept for their memory.
  int depth_ = 0;
  bool enumeration_pays_ = true;
  bool is_too_deep_ = false;
  std::vector<int> fractional_;
  std::vector<double> point_;
};

}  // namespace mlv
