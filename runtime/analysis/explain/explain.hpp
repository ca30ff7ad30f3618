#pragma once

#include "mlv/result.hpp"

namespace mlv {

/// An explanation may take this long, within what is left of the time limit.
inline constexpr double explanation_seconds = 5;

/// Adds to an infeasible or unbounded result one error that gives the cause, and one for each constraint, bound or
/// variable at fault. Where time runs out it names more than is needed, or only warns. The status stays as it is.
void explain(const Problem& problem, Result& result, const SolveOptions& options = {});

}  // namespace mlv
