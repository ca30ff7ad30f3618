#pragma once

#include <deque>

#include "runtime/second_stage/dual_tree.hpp"
#include "runtime/second_stage/value_function.hpp"

namespace mlv {

/// One scenario's cost as a MILP. With a follower, that is the leader's choice among the decisions whose value to the
/// follower is at most a *cap*: a piece of a primal function, which makes a relaxation, and is exact where it equals
/// phi.
struct ScenarioSubproblem {
  SecondStage stage;
  DualTree& tree;
  SecondStage follower;               ///< The follower's own problem, where there is one.
  ValueFunction* function = nullptr;  ///< Likewise.
};

/// All the scenarios' subproblems. Those that differ in right-hand sides alone share their trees and value functions.
class Subproblems {
 public:
  Subproblems(const Problem& problem, const Stop& stop);

  /// Whether the second stage's own objective is unbounded in some scenario. There are then no subproblems to ask for.
  [[nodiscard]] bool has_ray() const { return has_ray_; }
  /// With that cap, or with none.
  [[nodiscard]] ScenarioSubproblem& at(int scenario, const Affine* cap);
  [[nodiscard]] long trees() const { return std::ssize(shared_); }
  [[nodiscard]] long tree_nodes() const;

 private:
  struct Shared {
    Shared(LinearProgram choice, const LinearProgram& follower, const Stop& stop)
        : program(std::move(choice)), tree(program, stop), function(follower, stop) {}
    LinearProgram program;
    DualTree tree;
    ValueFunction function;
  };

  std::deque<Shared> shared_;
  std::deque<ScenarioSubproblem> all_;
  bool has_ray_ = false;
};

}  // namespace mlv
