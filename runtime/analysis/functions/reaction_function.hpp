#pragma once

#include "runtime/analysis/functions/slice.hpp"

namespace mlv {

/// Rho along a slice: the scenario's whole cost, to be minimised, given the optimum of the second stage's own columns.
/// It has no value where a coupling row rules the reaction out. Throws DiagnosticError where the cost has no bound.
[[nodiscard]] Piecewise reaction_function(const Slice& slice, const Piecewise& optimum, Deciders deciders,
                                          const Stop& stop);

}  // namespace mlv
