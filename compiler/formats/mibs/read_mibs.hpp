#pragma once

#include "compiler/problem/problem.hpp"
#include "grammar/diagnostic.hpp"
#include "grammar/source.hpp"

namespace mlv {

/// The bilevel problem of an AUX file and the model file that it names, or else the one of the same stem.
/// Throws DiagnosticError.
[[nodiscard]] Problem read_from_aux(const Source& aux_source, Diagnostics& warnings);

/// The bilevel problem of an MPS or LP file and the AUX file of the same stem, or a plain MILP where there is none.
/// Throws DiagnosticError.
[[nodiscard]] Problem read_from_model(const Source& model_source, Diagnostics& warnings);

/// Whether the text starts as an AUX file does. MibS's own collection names some of them ".txt".
[[nodiscard]] bool looks_like_aux(const Source& source);

}  // namespace mlv
