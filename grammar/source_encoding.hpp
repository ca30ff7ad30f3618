#pragma once

#include <string>
#include <string_view>

namespace mlv {

/// The bytes of a file as the text that Source promises. Reads UTF-8, UTF-16 and UTF-32 with or without a byte-order
/// mark, and takes text that is none of them for Windows-1252. Throws DiagnosticError, which names `path`.
[[nodiscard]] std::string decode_text(std::string bytes, const std::string& path);

/// Turns "\r\n" and a lone "\r" into "\n".
void unify_line_endings(std::string& text);

/// The text with "\r\n" for each "\n", where the original's first line ends so.
[[nodiscard]] std::string with_line_endings_of(std::string_view original, std::string_view text);

}  // namespace mlv
