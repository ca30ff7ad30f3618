#pragma once

#include <functional>

#include "runtime/engine/linear_program.hpp"

namespace mlv {

/// Drops the terms of a cut that are within `tolerance::drop` of its largest coefficient, or of `scale`, the size of
/// the numbers that the coefficients were computed from.
///
/// The cut stays valid within the columns' bounds: its sides give way by the most that a dropped term could add, and a
/// term for which that is more than noise stays. Where the bound is infinite no side can give way, and the term is
/// taken for the rounding error of a 0.
void clean_cut(Constraint& cut, double scale, const std::function<Interval(int column)>& bounds_of);

}  // namespace mlv
