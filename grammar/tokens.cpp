#include "grammar/tokens.hpp"

#include <algorithm>
#include <charconv>

#include "grammar/lexical.hpp"

namespace mlv {
namespace {

template <class Rule>
bool take(lexical::Input& input) {
  namespace peg = tao::pegtl;
  return peg::parse<Rule, peg::nothing, peg::normal, peg::apply_mode::nothing, peg::rewind_mode::required>(input);
}

Token::Kind take_token(lexical::Input& input) {
  if (take<lexical::Word>(input)) return Token::Kind::word;
  if (take<lexical::Number>(input)) return Token::Kind::number;
  if (take<lexical::String>(input)) return Token::Kind::string;
  if (take<lexical::Quote>(input)) return Token::Kind::lone_quote;
  return take<lexical::Symbol>(input) ? Token::Kind::symbol : Token::Kind::end;
}

bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }

/// The bytes of each typographic quote, and of the typographic minus.
constexpr std::size_t wide_size = 3;

}  // namespace

bool is_reserved(std::string_view word) {
  return word.size() > 1 && (std::ranges::find(statement_words, word) != statement_words.end() ||
                             std::ranges::find(other_reserved_words, word) != other_reserved_words.end());
}

bool Token::starts_statement() const { return std::ranges::find(statement_words, text) != statement_words.end(); }

bool Token::starts_section() const {
  return text == "leader" || text == "follower" || text == "stage" || text == "scenario";
}

int Token::nesting() const {
  if (text == "(" || text == "[" || text == "{") return 1;
  return text == ")" || text == "]" || text == "}" ? -1 : 0;
}

Token next_token(std::string_view text, std::uint32_t offset) {
  lexical::Input input(text.data() + offset, text.data() + text.size(), "");
  const auto here = [&] { return static_cast<std::uint32_t>(input.current() - text.data()); };
  take<lexical::Blank>(input);
  Token token;
  token.span.begin = here();
  token.kind = take_token(input);
  token.span.end = here();
  token.text = token.span.in(text);
  token.starts_line = Span{offset, token.span.begin}.in(text).find('\n') != std::string_view::npos;
  return token;
}

std::optional<double> number_value(std::string_view token) {
  if (const std::size_t minus = token.find("−"); minus != std::string_view::npos) {
    return number_value(std::string(token).replace(minus, wide_size, 1, '-'));
  }
  double value = 0;
  const auto result = std::from_chars(token.data(), token.data() + token.size(), value);
  return result.ec == std::errc() ? std::optional(value) : std::nullopt;
}

std::string string_value(std::string_view token) {
  token.remove_prefix(is_ascii(token.front()) ? 1 : wide_size);
  token.remove_suffix(is_ascii(token.back()) ? 1 : wide_size);
  constexpr std::string_view escaped = "\\\"'";
  std::string value;
  for (std::size_t at = 0; at < token.size(); ++at) {
    if (token[at] == '\\' && at + 1 < token.size() && escaped.find(token[at + 1]) != std::string_view::npos) ++at;
    value += token[at];
  }
  return value;
}

}  // namespace mlv
