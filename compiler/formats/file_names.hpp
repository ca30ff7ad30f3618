#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace mlv {

/// A path cut before its extension, which is taken after a final ".gz": "a/b.MPS.gz" is "a/b" and ".mps".
struct FileName {
  std::string stem;
  std::string extension;  ///< In lower case, with its dot; empty where there is none.
};

[[nodiscard]] FileName split_file_name(const std::string& path);

/// The file that is `stem` with the first extension that gives one, gzipped or not. Where none is spelled exactly so,
/// takes one whose name differs in letter case.
[[nodiscard]] std::optional<std::string> find_file(const std::string& stem,
                                                   std::span<const std::string_view> extensions);

}  // namespace mlv
