#pragma once

#include <string_view>

#include "compiler/formats/text/reporter.hpp"
#include "grammar/json.hpp"

namespace mlv {

/// Throws DiagnosticError, through the reporter, where the text is no sound JSON.
[[nodiscard]] inline JsonValue parse_json(std::string_view text, const Reporter& reporter) {
  try {
    return parse_json(text);
  } catch (const JsonFault& fault) {
    if (fault.place.empty()) reporter.fail_at_end(fault.code, fault.message, fault.hint);
    reporter.fail(fault.place, fault.code, fault.message, fault.hint);
  }
}

}  // namespace mlv
