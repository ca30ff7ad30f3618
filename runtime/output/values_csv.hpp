#pragma once

#include <string>

#include "runtime/output/stored_values.hpp"

namespace mlv {

/// One row for each value, with the columns stage, scenario, variable, indexes and value, as RFC 4180 quotes them.
/// Text that a spreadsheet would take for a formula, or that starts with an apostrophe, gets an apostrophe before it.
[[nodiscard]] std::string values_csv(const StoredResult& result);

/// With a byte-order mark where the text is not ASCII, since Excel reads UTF-8 only after one.
[[nodiscard]] std::string marked_for_spreadsheets(const std::string& text);

}  // namespace mlv
