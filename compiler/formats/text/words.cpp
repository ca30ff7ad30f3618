#include "compiler/formats/text/words.hpp"

#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

namespace mlv {
namespace {

bool is_ascii(char byte) { return (byte & 0x80) == 0; }

bool is_ascii_blank(char byte) { return byte == ' ' || byte == '\t' || byte == '\f' || byte == '\v'; }

char lower_case(char letter) { return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter; }

std::size_t prefix_length(std::string_view text, std::initializer_list<std::string_view> prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (text.starts_with(prefix)) return prefix.size();
  }
  return 0;
}

constexpr std::uint64_t each_byte = 0x0101010101010101;

/// Passes over bytes eight at a time, up to the first in which `stops` sets a bit, or to the last few.
template <typename Stops>
const char* skip_in_blocks(const char* at, const char* end, Stops stops) {
  if constexpr (std::endian::native != std::endian::little) return at;
  for (std::uint64_t block = 0; end - at >= 8; at += 8) {
    std::memcpy(&block, at, sizeof block);
    if (const std::uint64_t found = stops(block)) return at + std::countr_zero(found) / 8;
  }
  return at;
}

bool is_visible_ascii(char byte) { return static_cast<std::int8_t>(byte) > ' '; }

/// At most 15 digits with at most one point. Both the digits and the power of ten are then exact doubles, so their
/// quotient is correctly rounded (Clinger's fast path).
std::optional<double> parse_short_decimal(std::string_view word) {
  if (word.empty() || word.size() > 15 || word == ".") return std::nullopt;
  std::int64_t digits = 0;
  std::int64_t scale = 0;
  for (const char letter : word) {
    if (is_digit(letter)) {
      digits = 10 * digits + (letter - '0');
      scale *= 10;
    } else if (letter == '.' && scale == 0) {
      scale = 1;
    } else {
      return std::nullopt;
    }
  }
  return static_cast<double>(digits) / static_cast<double>(std::max<std::int64_t>(scale, 1));
}

/// For a number that no double comes near: infinity where it is too large, and 0 where it is too small.
double out_of_range(std::string_view word) {
  const std::size_t mark = std::min(word.find_first_of("eE"), word.size());
  const std::size_t point = std::min(word.find('.'), mark);
  double exponent = 0;
  for (const char letter : word.substr(mark)) exponent = is_digit(letter) ? 10 * exponent + (letter - '0') : 0;
  if (word.find('-') != std::string_view::npos) exponent = -exponent;
  const double digits = static_cast<double>(point) - static_cast<double>(word.find_first_not_of("0."));
  return digits + exponent > 0 ? std::numeric_limits<double>::infinity() : 0;
}

std::optional<double> parse_magnitude(std::string_view word) {
  if (word.empty() || word[0] == '-') return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (end != word.data() + word.size() || std::isnan(value)) return std::nullopt;
  return error == std::errc::result_out_of_range ? out_of_range(word) : value;
}

/// The magnitude with its exponent respelled as from_chars wants it.
std::optional<double> parse_unusual_exponent(std::string_view word) {
  const std::size_t mark = word.find_first_of("dDeE");
  if (mark == std::string_view::npos) return std::nullopt;
  const std::string_view exponent = word.substr(mark + 1);
  const std::size_t minus = minus_length(exponent);
  return parse_magnitude(
      std::string(word.substr(0, mark)).append(minus > 0 ? "e-" : "e").append(exponent.substr(minus)));
}

}  // namespace

std::size_t blank_length(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text[0])) return is_ascii_blank(text[0]) ? 1 : 0;
  if (const std::string_view start = text.substr(0, 3); start >= "\u2000" && start <= "\u200B") return 3;
  return prefix_length(text, {"\u00A0", "\u2028", "\u2029", "\u202F", "\u205F", "\u2060", "\u3000", "\uFEFF"});
}

std::size_t minus_length(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text[0])) return text[0] == '-' ? 1 : 0;
  return prefix_length(text, {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\u2014", "\uFF0D"});
}

std::string_view take_word(std::string_view& line) {
  const char* at = line.data();
  const char* const end = at + line.size();
  at = skip_in_blocks(at, end, [](std::uint64_t block) { return block ^ (each_byte * ' '); });
  while (at != end && !is_visible_ascii(*at)) {
    const std::size_t blank = *at == ' ' ? 1 : blank_length({at, end});
    if (blank == 0) break;
    at += blank;
  }
  const char* const start = at;
  at = skip_in_blocks(at, end,
                      [](std::uint64_t block) { return (block | (block - each_byte * '!')) & (each_byte * 0x80); });
  while (at != end && *at != ' ' && (is_visible_ascii(*at) || blank_length({at, end}) == 0)) ++at;
  line = {at, end};
  return {start, at};
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string_view trimmed(std::string_view line) {
  const std::string_view first = take_word(line);
  std::string_view last = first;
  for (std::string_view word = first; !word.empty(); word = take_word(line)) last = word;
  return spanning(first, last);
}

bool same_word(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, {}, lower_case, lower_case);
}

bool same_words(std::string_view left, std::string_view right) {
  for (std::string_view word = take_word(left); same_word(word, take_word(right)); word = take_word(left)) {
    if (word.empty()) return true;
  }
  return false;
}

std::string_view unquoted(std::string_view field) {
  const std::initializer_list<std::string_view> quotes{"'",      "\"",     "`",      "\u2018", "\u2019",
                                                       "\u201A", "\u201C", "\u201D", "\u201E"};
  field.remove_prefix(prefix_length(field, quotes));
  for (const std::string_view quote : quotes) {
    if (field.ends_with(quote)) return field.substr(0, field.size() - quote.size());
  }
  return field;
}

bool is_quoted_word(std::string_view field, std::string_view keyword) {
  return field.size() >= keyword.size() && same_word(unquoted(field), keyword);
}

std::optional<double> parse_number(std::string_view word) {
  const std::size_t minus = minus_length(word);
  word.remove_prefix(word.starts_with('+') ? 1 : minus);
  if (const std::optional<double> plain = parse_short_decimal(word)) return minus > 0 ? 0 - *plain : *plain;
  std::optional<double> magnitude = parse_magnitude(word == "\u221E" ? "inf" : word);
  if (!magnitude) magnitude = parse_unusual_exponent(word);
  if (!magnitude) return std::nullopt;
  return minus > 0 ? 0 - *magnitude : *magnitude;
}

}  // namespace mlv
