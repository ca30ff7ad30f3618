#pragma once

#include "compiler/formats/flat/safe_names.hpp"
#include "mlv/problem.hpp"

/// What each format can hold. Both throw DiagnosticError with a code that starts with "unsupported".
namespace mlv {

/// Refuses deciders, randomness, risk measures and conditions that the format has no way to state.
void check_capacity(const Problem& problem, FlatFormat format);

/// Refuses a finite number that would read as infinite.
void check_numbers(const Problem& problem);

}  // namespace mlv
