#pragma once

#include "compiler/formats/json/field.hpp"
#include "grammar/source.hpp"
#include "runtime/output/stored_values.hpp"

namespace mlv {

/// The values in a result document, which need not hold a point.
[[nodiscard]] StoredResult stored_values(const JsonField& root);

/// Reads an "mlv-result/1" document, and ignores the fields that it does not know.
/// Throws DiagnosticError where the text is not such a document, repeats a key, or holds no point.
[[nodiscard]] StoredResult read_stored_result(const Source& source);

}  // namespace mlv
