#pragma once

#include <functional>

#include "editor-support/server/document.hpp"

namespace mlv::server {

/// Compiles the document as `mlv check` does, and returns {"diagnostics": [...], "sizes": [[offset, size], ...]}, with
/// the diagnostics in the protocol's form; one that has a mend holds its code action's "title" and "edit" as "data".
/// Where the model passes tighter limits that are given, "partial" is true, and that is no diagnostic.
[[nodiscard]] Json findings_within(const Document& document, const std::optional<SizeLimits>& limits);

/// Reports the findings. A large model is reported twice: first what shows without evaluating all of it.
void examine(const Document& document, const std::function<void(const Json&)>& report);

/// The diagnostic that says that a check did not finish.
[[nodiscard]] Json unfinished_note(const Document& document);

}  // namespace mlv::server
