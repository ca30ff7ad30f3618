#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace mlv {

/// Whether a byte of UTF-8 is the first of its character.
[[nodiscard]] inline bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) != 0x80; }

[[nodiscard]] inline int character_count(std::string_view text) {
  return static_cast<int>(std::ranges::count_if(text, starts_character));
}

/// The user's text in quotes for a message, shortened where it is long.
[[nodiscard]] inline std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 100;
  std::size_t size = std::min(text.size(), longest);
  while (size > 0 && size < text.size() && !starts_character(text[size])) --size;
  return std::string("'").append(text.substr(0, size)).append(size < text.size() ? "...'" : "'");
}

}  // namespace mlv
