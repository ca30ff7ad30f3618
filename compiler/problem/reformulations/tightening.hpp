#pragma once

#include <optional>

#include "compiler/problem/implied_bounds.hpp"

namespace mlv {

/// Takes big Ms out of a problem, and gives indicator constraints the constants that they need.
///
/// Let  rest <= t  be what a side of a row says while a condition holds, or while an integer x with a large coefficient
/// is at the bound w that strains the row, and let U be the most that the rest can be. Then the side becomes
///
///     rest <= t + (U - t) * |x - w|.
///
/// That implies the old side, and keeps every point within the implied bounds. Very loose bounds give way to implied
/// ones too. Columns and rows keep their places, so a point needs no way back; where both sides of an indicator
/// constraint count, its lower side becomes a row at the end. A side without such a U keeps its condition.
///
/// Nothing where the problem stays as it is.
[[nodiscard]] std::optional<Problem> tightened(const Problem& problem, const presolve::Assumptions& assumptions = {});

/// The same for indicator constraints alone, and keeping every feasible point where that is enough.
[[nodiscard]] Problem with_derived_constants(const Problem& problem);

[[nodiscard]] bool has_conditions(const Problem& problem);

}  // namespace mlv
