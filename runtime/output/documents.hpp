#pragma once

#include <span>
#include <string>
#include <string_view>

#include "compiler/model/general_model.hpp"
#include "mlv/result.hpp"

// The JSON documents of the mlv command. Each ends with a newline, and takes time linear in its size.

namespace mlv {

inline constexpr std::string_view result_format = "mlv-result/1";

/// Variables stand in declaration order, without helpers. Whole numbers have no decimal point.
[[nodiscard]] std::string result_json(const GeneralModel& model, const Result& result);

/// What `mlv check` says of a valid model.
[[nodiscard]] std::string check_json(const Problem& problem, std::span<const std::string> algorithms,
                                     const Diagnostics& diagnostics);

/// What `mlv format` says: the files that it changed, or would change.
[[nodiscard]] std::string changes_json(Status status, std::span<const std::string> files,
                                       const Diagnostics& diagnostics);

/// The status `ok` with one field of text, such as the version.
[[nodiscard]] std::string note_json(std::string_view key, std::string_view text, const Diagnostics& diagnostics);

}  // namespace mlv
