#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "compiler/formats/smps/core.hpp"

namespace mlv::smps {

/// What a TIME file says, with columns and rows numbered as in the core file.
struct Stages {
  std::vector<std::string_view> periods;  ///< The two names, as views into the file's text.
  std::vector<bool> is_second_column;
  std::vector<bool> is_second_row;
  std::optional<Objective> follower;  ///< From LO and OS lines.
};

/// Reads a TIME file, implicit or explicit. Throws DiagnosticError at the first fault.
[[nodiscard]] Stages read_time(const Source& source, const Core& core, Diagnostics& warnings);

}  // namespace mlv::smps
