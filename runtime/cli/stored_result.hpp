#pragma once

#include "grammar/source.hpp"
#include "runtime/output/stored_values.hpp"

namespace mlv {

/// Reads an "mlv-result/1" document, and ignores the fields that it does not know.
/// Throws DiagnosticError where the text is not such a document, repeats a key, or holds no point.
[[nodiscard]] StoredResult read_stored_result(const Source& source);

}  // namespace mlv
