#pragma once

#include <string_view>

#include "mlv/result.hpp"

namespace mlv {

/// The word that the JSON uses.
[[nodiscard]] std::string_view name_of(Status status);
[[nodiscard]] std::string_view name_of(Limit limit);
[[nodiscard]] std::string_view name_of(Severity severity);

/// Such as "stopped at the time limit".
[[nodiscard]] std::string_view limit_text(Limit limit);

[[nodiscard]] int exit_code(Status status);

/// Whether the command could not do its work, so that it has nothing to say about the model's optimum.
[[nodiscard]] bool is_failure(Status status);

/// For diagnostics that hold an error: `unsupported` where every error is of that kind, else `error`.
[[nodiscard]] Status failure_status(const Diagnostics& diagnostics);

}  // namespace mlv
