#pragma once

#include <string>

namespace mlv {

/// The bytes of a file as the text that Source promises. Reads UTF-8, UTF-16 and UTF-32 with or without a byte-order
/// mark, and takes text that is none of them for Windows-1252. Throws DiagnosticError, which names `path`.
[[nodiscard]] std::string decode_text(std::string bytes, const std::string& path);

}  // namespace mlv
