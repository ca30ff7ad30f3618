#pragma once

#include <array>
#include <charconv>
#include <string>
#include <string_view>

namespace mlv {

inline void append_part(std::string& text, std::string_view part) { text += part; }

/// In the fewest digits that read back as the same number, and with no sign on a zero.
inline void append_part(std::string& text, double number) {
  std::array<char, 32> digits{};
  text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number + 0.0).ptr);
}

template <typename... Parts>
void append(std::string& text, const Parts&... parts) {
  (append_part(text, parts), ...);
}

}  // namespace mlv
