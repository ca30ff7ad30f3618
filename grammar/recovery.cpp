#include "grammar/recovery.hpp"

#include <algorithm>

#include "grammar/tokens.hpp"

namespace mlv {
namespace {

/// Whether the '{' holds statements, and not the elements of a set.
bool opens_body(std::string_view text, const Token& brace, const Token& first) {
  return first.starts_section() || next_token(text, brace.span.end).starts_statement();
}

std::uint32_t end_of_body(std::string_view text, const Token& brace) {
  int depth = 1;
  std::uint32_t end = brace.span.end;
  while (depth > 0) {
    const Token token = next_token(text, end);
    if (token.kind == Token::Kind::end || (token.starts_line && token.starts_section())) break;
    if (token.text == "{" || token.text == "}") depth += token.nesting();
    end = token.span.end;
  }
  return end;
}

}  // namespace

std::uint32_t end_of_broken_statement(std::string_view text, std::uint32_t begin, std::uint32_t sound_end) {
  const Token first = next_token(text, begin);
  int brackets = 0;
  int braces = 0;
  for (Token token = first;;) {
    const Token next = next_token(text, token.span.end);
    if (token.text == "{" && opens_body(text, token, first)) return std::max(end_of_body(text, token), sound_end);
    brackets += token.nesting();
    if (token.text == "{" || token.text == "}") braces += token.nesting();
    if (next.kind == Token::Kind::end) return token.span.end;
    if (token.span.end >= sound_end) {
      if (next.starts_line && next.starts_statement()) return token.span.end;
      if (token.text == ";" && (brackets <= 0 || next.starts_statement() || next.text == "}")) return token.span.end;
      const bool ends_block = next.text == "}" && braces <= 0 && next_token(text, next.span.end).text != ";";
      if (ends_block && (brackets <= 0 || next.starts_line)) return token.span.end;
      if (first.text == "}") return token.span.end;
    }
    token = next;
  }
}

}  // namespace mlv
