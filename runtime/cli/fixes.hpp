#pragma once

#include "runtime/stored/stage_values.hpp"

namespace mlv {

/// What --fix gives.
struct Fixes {
  std::string result_path;
  std::vector<NamedValue> values;
};

/// Throws DiagnosticError where an item is neither NAME=VALUE nor a file.
[[nodiscard]] Fixes sort_fixes(const std::vector<std::string>& items);

/// NAME=VALUE wins over the result file. A variable without a value is 0, with a warning unless it is `idle`.
/// Helper variables take the values that the others give them.
[[nodiscard]] std::vector<double> first_decision(const GeneralModel& model, const Fixes& fixes,
                                                 Diagnostics& diagnostics, std::span<const int> idle = {});

}  // namespace mlv
