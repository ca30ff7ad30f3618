#pragma once

#include <algorithm>
#include <string_view>

namespace mlv {

/// Whether a byte of UTF-8 is the first of its character.
[[nodiscard]] inline bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) != 0x80; }

[[nodiscard]] inline int character_count(std::string_view text) {
  return static_cast<int>(std::ranges::count_if(text, starts_character));
}

}  // namespace mlv
