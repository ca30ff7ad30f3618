#pragma once

#include <string>

#include "grammar/source.hpp"

namespace mlv {

/// Whether a file's name ends in .html or .htm.
[[nodiscard]] bool is_page_name(const std::string& path);

/// The page for the JSON of a result or of a value function. Throws DiagnosticError where the text is neither.
[[nodiscard]] std::string page_of(const Source& document);

}  // namespace mlv
