#pragma once

#include <optional>

#include "compiler/problem/reformulations/reformulation.hpp"

namespace mlv {

/// The substitution  x = shift + x',  with these shifts. They are whole for integers, and 0 for what defines a helper.
[[nodiscard]] Reformulation shifted(const Problem& problem, std::vector<double> shifts);

/// That substitution for each variable whose range lies far from 0, or is narrow for its distance.
///
/// It is always valid, and keeps every objective's value. Without it such a variable makes rows, cuts and objectives
/// small differences of large numbers, whose rounding errors exceed the solvers' tolerances.
/// Nothing where no variable needs it.
[[nodiscard]] std::optional<Reformulation> centred(const Problem& problem);

}  // namespace mlv
