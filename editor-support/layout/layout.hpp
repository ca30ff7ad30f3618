#pragma once

#include <optional>
#include <string>

#include "grammar/source.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {

/// The model in the one layout. It depends on the tokens, the comments and the empty lines between statements alone,
/// and keeps all of them but a ';' that ends nothing. Empty where the model has syntax errors, which are added to the
/// diagnostics.
[[nodiscard]] std::optional<std::string> lay_out(const Source& source, Diagnostics& diagnostics);

}  // namespace mlv
