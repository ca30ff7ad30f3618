#pragma once

#include "runtime/second_stage/reaction_subproblem.hpp"

namespace mlv {

/// What follows one first decision, which meets the first stage's rows, in any problem: in floating point where the
/// tightened problem allows that, and else in rational numbers.
[[nodiscard]] Response respond_to(const Problem& problem, std::span<const double> first_stage, const Stop& stop,
                                  const Pool& pool);

}  // namespace mlv
