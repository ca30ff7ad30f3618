#pragma once

#include <cstddef>
#include <string>

#include "mlv/compile_options.hpp"

namespace mlv {

/// The text of one of the user's files, as valid UTF-8 without a byte-order mark, with "\n" for every line ending.
struct Source {
  std::string path;
  std::string text;
};

/// The most bytes that a file may hold, packed or unpacked, unless an option says otherwise.
inline constexpr std::size_t largest_source = SizeLimits{}.file_bytes();

/// The one place where users' files are read: unpacks gzip and decodes the text. Throws DiagnosticError.
[[nodiscard]] Source read_source(const std::string& path, std::size_t size_limit = largest_source);

}  // namespace mlv
