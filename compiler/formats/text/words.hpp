#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "grammar/characters.hpp"

namespace mlv {

/// In MPS, LP and SMPS files, a number of this size or more is infinite.
inline constexpr double least_infinite = 1e30;

[[nodiscard]] constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// The bytes of the blank that starts the text, or 0. The spaces that come with pasted text count; "\n" does not.
[[nodiscard]] std::size_t blank_length(std::string_view text);

/// The bytes of the minus sign that starts the text, or 0. The dashes that come with pasted text count.
[[nodiscard]] std::size_t minus_length(std::string_view text);

/// Removes and returns the first word of a line; empty where none is left.
[[nodiscard]] std::string_view take_word(std::string_view& line);

/// Removes the first line of a text, and returns it without its ending.
[[nodiscard]] std::string_view take_line(std::string_view& text);

/// The text from the start of `first` to the end of `last`, which are parts of one text.
[[nodiscard]] inline std::string_view spanning(std::string_view first, std::string_view last) {
  return {first.data(), last.data() + last.size()};
}

[[nodiscard]] std::string_view trimmed(std::string_view line);

/// Equal but for the case of ASCII letters.
[[nodiscard]] bool same_word(std::string_view left, std::string_view right);

/// Equal but for that, and for their blanks.
[[nodiscard]] bool same_words(std::string_view left, std::string_view right);

[[nodiscard]] inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> spellings) {
  return std::ranges::any_of(spellings, [word](std::string_view spelling) { return same_word(word, spelling); });
}

/// Without a straight or pasted quote at either end.
[[nodiscard]] std::string_view unquoted(std::string_view field);

/// Whether the field is the keyword, in straight or pasted quotes or in none.
[[nodiscard]] bool is_quoted_word(std::string_view field, std::string_view keyword);

/// The whole word as a number, in any locale. Takes a plus sign, Fortran's D exponent, "inf" and its sign; never NaN.
/// Beyond a double's range, it is infinite or 0.
[[nodiscard]] std::optional<double> parse_number(std::string_view word);

}  // namespace mlv
