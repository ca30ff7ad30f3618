#pragma once

#include "compiler/formats/flat/safe_names.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// The problem, restated with only what the common readers of the format agree on. For MPS and LP it is the extensive
/// form. For MibS and SMPS it keeps its stages.
///
/// - Each stage has a column and a row, and all have safe names, as have the objective and the scenarios.
/// - The second stage's rows come last.
/// - The objective's constant is the cost of a column that is fixed at 1.
/// - A column's bounds do not cross in the core, and an integer column's are whole.
/// - A row has a finite side in some scenario. It has two different ones only outside LP, where they are not random,
///   and where its lower side plus their difference is exactly its upper side.
/// - A row has a condition only in MPS and LP, and only where no constant can be derived. It is then no range.
/// - The follower's objective has its own columns alone, and is not random. With one decider it is empty.
/// - Every change differs from the core, and a lone scenario has none.
///
/// Throws DiagnosticError where the format cannot hold the problem.
[[nodiscard]] Problem portable_form(const Problem& problem, FlatFormat format);

}  // namespace mlv
