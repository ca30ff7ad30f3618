#pragma once

#include "compiler/model/general_model.hpp"
#include "runtime/engine/stop.hpp"
#include "runtime/search/pool.hpp"

namespace mlv {

struct Verification {
  Diagnostics faults;  ///< Errors that name the variable, row or scenario at fault. Empty where the point holds.
  double objective = 0;
  std::vector<ScenarioCost> scenario_costs;
};

/// Whether a point has the problem's variables and scenarios.
[[nodiscard]] bool fits(const Problem& problem, const Point& point);
/// The fault of one that does not.
[[nodiscard]] Diagnostic wrong_shape();

/// Checks a point against the problem as compiled, and solves each second stage afresh to show that its part of the
/// point is optimal. Rows and optimality conditions are checked in extended precision, and in rational numbers where
/// that leaves a doubt. Throws Stopped.
[[nodiscard]] Verification verify(const Problem& problem, const Point& point, const Stop& stop = {},
                                  const Pool& pool = {});

/// The same by node and block. Paths must agree for as long as they share nodes, and every block must be feasible. A
/// block with none after it must be optimal for its player, given all others, and so must a follower with one level
/// below. Throws DiagnosticError where a follower has more below it, or is one of several and pessimistic.
[[nodiscard]] Verification verify(const GeneralModel& model, const Point& point, const Stop& stop = {},
                                  const Pool& pool = {});

}  // namespace mlv
