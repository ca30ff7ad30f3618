#pragma once

#include <span>

#include "mlv/result.hpp"

namespace mlv {

/// The reactions to one first decision, which gives a value to every first-stage column, and its cost. The status is
/// `ok` with a verified point, or else `infeasible`, `unbounded` or `limit`; a diagnostic says what fails. Does not
/// throw.
[[nodiscard]] Result evaluate(const Problem& problem, std::span<const double> first_stage,
                              const SolveOptions& options = {});

}  // namespace mlv
