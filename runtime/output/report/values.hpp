#pragma once

#include <span>
#include <string>

#include "runtime/output/stored_values.hpp"

namespace mlv::report {

/// One stage's values, with a table for each declared variable: a list for one index, and a grid for more, whose
/// columns are the last. A long table leaves out the zeros, and is then cut short with a note.
[[nodiscard]] std::string values_html(std::span<const NamedValue> values);

}  // namespace mlv::report
