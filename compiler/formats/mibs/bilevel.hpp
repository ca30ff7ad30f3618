#pragma once

#include "compiler/formats/mibs/aux_file.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// The optimistic bilevel problem that a plain MILP and its AUX file state together. The leader's columns move to the
/// front, and each stage keeps its file order. `reporter` is the AUX file's. Throws DiagnosticError.
[[nodiscard]] Problem make_bilevel(Problem model, const AuxFile& aux, Reporter& reporter);

}  // namespace mlv
