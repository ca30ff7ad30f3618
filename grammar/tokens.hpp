#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "grammar/syntax.hpp"

namespace mlv {

inline constexpr std::array<std::string_view, 14> statement_words{
    "set",      "param", "random", "var",    "let",      "constraint", "minimize",
    "maximize", "data",  "risk",   "leader", "follower", "stage",      "scenario"};
inline constexpr std::array<std::string_view, 14> other_reserved_words{
    "in", "for", "if", "then", "else", "and", "or", "not", "binary", "integer", "union", "inter", "diff", "infinity"};

[[nodiscard]] bool is_reserved(std::string_view word);

struct Token {
  enum class Kind : std::uint8_t { end, word, number, string, lone_quote, symbol };
  Kind kind = Kind::end;
  Span span;
  std::string_view text;
  bool starts_line = false;  ///< A line ends between the offset that was asked for and the token.

  [[nodiscard]] bool is_name() const { return kind == Kind::word && !is_reserved(text); }
  [[nodiscard]] bool starts_statement() const;
  /// Starts a statement that cannot be meant for the inside of a block.
  [[nodiscard]] bool starts_section() const;
  /// 1 for a bracket of any kind that opens, -1 for one that closes, else 0.
  [[nodiscard]] int nesting() const;
};

/// The first token at or after the offset, past blanks and comments. Any text is a sequence of tokens.
[[nodiscard]] Token next_token(std::string_view text, std::uint32_t offset);

/// What a number token stands for; empty where no double comes near it.
[[nodiscard]] std::optional<double> number_value(std::string_view token);

/// What a string token stands for.
[[nodiscard]] std::string string_value(std::string_view token);

}  // namespace mlv
