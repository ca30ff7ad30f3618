#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "grammar/source.hpp"
#include "mlv/compile_options.hpp"

namespace mlv {

/// A path cut before its extension, which is taken after a final ".gz": "a/b.MPS.gz" is "a/b" and ".mps".
struct FileName {
  std::string stem;
  std::string extension;  ///< In lower case, with its dot; empty where there is none.
};

[[nodiscard]] FileName split_file_name(const std::string& path);

/// Whether only a model's files end so, which rules out ".json".
[[nodiscard]] bool is_model_extension(std::string_view extension);

/// The file that is `stem` with the first extension that gives one, gzipped or not. Where none is spelled exactly so,
/// takes one whose name differs in letter case or in normalisation.
[[nodiscard]] std::optional<std::string> find_file(const std::string& stem,
                                                   std::span<const std::string_view> extensions);

/// One of a model's files, within the limit on its size, and with its accents composed. Throws DiagnosticError.
[[nodiscard]] Source read_model_file(const std::string& path, const SizeLimits& limits);

/// The comment by which mlv knows a file of that format as one of its own, which it may write again.
[[nodiscard]] inline std::string signature_of(std::string_view format) {
  return std::string("Written by mlv compile --to ").append(format).append(".\n");
}

}  // namespace mlv
