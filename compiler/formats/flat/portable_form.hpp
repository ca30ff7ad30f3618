#pragma once

#include "compiler/formats/flat/safe_names.hpp"
#include "compiler/problem/problem.hpp"

namespace mlv {

/// The extensive form, restated with only what the common readers of the format agree on:
///
/// - There is a column and a row, and all have safe names, as has the objective.
/// - The objective's constant is the cost of a last column that is fixed at 1.
/// - A column's bounds do not cross, and an integer column's are whole.
/// - A row has a finite side. It has two different ones only in MPS, and only where its lower side plus their
///   difference is exactly its upper side.
///
/// Throws DiagnosticError where the problem has a follower, or a finite number that would read as infinite.
[[nodiscard]] Problem portable_form(const Problem& problem, FlatFormat format);

}  // namespace mlv
