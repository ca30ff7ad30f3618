#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "runtime/second_stage/affine.hpp"

namespace mlv {

/// What follows a first decision in one scenario.
struct Reaction {
  enum class Outcome {
    found,
    no_feasible_decision,
    follower_unbounded,
    breaks_coupling,   ///< Every optimal reaction does, or with a pessimistic follower, some.
    leader_unbounded,  ///< Among the optimal reactions, the leader's cost has no end in the direction that counts.
  };
  Outcome outcome = Outcome::found;
  std::vector<double> decision;
  double cost = 0;  ///< The scenario's whole cost, to be minimised.
};

/// What follows a first decision in every scenario.
struct Response {
  /// `found` where every scenario has a reaction. A scenario without one comes before one whose cost is unbounded.
  Reaction::Outcome outcome = Reaction::Outcome::found;
  int scenario = -1;  ///< One with that outcome, where it is known.
  Point point;
  std::vector<double> costs;  ///< Of each scenario, where they are found apart.
  double value = infinity;  ///< The risk of the costs; infinite without a point, or where the evaluation was cut short.
};

/// What a caller knows or needs, by which an evaluation can save work. Time, nodes and threads come with the
/// subproblem.
struct EvaluationLimits {
  double cutoff = infinity;              ///< A higher value is of no interest, and may be given as infinite.
  std::span<const double> lower_bounds;  ///< On each scenario's cost; may be empty.
  /// May see good points on the way, so that a limit does not lose them.
  std::function<void(double value, Point point)> on_point;
};

/// An optimality cut,  value >= function(state),  or a feasibility cut,  0 >= function(state).  It holds at every state
/// that has a value.
struct BendersCut {
  Affine function;
  bool is_feasibility_cut = false;
};

/// What lies below a decision: LPs, MILPs, followers or a whole two-stage problem. Its *state* is the values of the
/// columns above it, and its *value* the whole objective, to be minimised. It keeps its solvers from state to state,
/// and throws Stopped at a limit. tests/analysis/subproblem_test.cpp holds every kind to this contract.
class Subproblem {
 public:
  Subproblem() = default;
  Subproblem(const Subproblem&) = delete;
  Subproblem& operator=(const Subproblem&) = delete;
  virtual ~Subproblem() = default;

  /// The exact value at a state that meets its own bounds and rows, with a point that has it.
  [[nodiscard]] Response evaluate(std::span<const double> state, const EvaluationLimits& limits = {}) {
    return respond(state, limits);
  }

  /// A cut that is as strong at this state as the kind allows. The state need not be integer.
  [[nodiscard]] virtual std::optional<BendersCut> cut(std::span<const double> /*state*/) { return std::nullopt; }

 private:
  [[nodiscard]] virtual Response respond(std::span<const double> state, const EvaluationLimits& limits) = 0;
};

}  // namespace mlv
