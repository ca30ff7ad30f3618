#include "compiler/formats/lp/sections.hpp"

#include "compiler/formats/text/conventions.hpp"
#include "compiler/formats/text/words.hpp"

namespace mlv {
namespace {

std::optional<LpHeading> spelled_heading(const LpTokens& tokens) {
  const std::string_view word = tokens.peek().text;
  const std::string_view second = tokens.peek(1).starts_line ? "" : tokens.peek(1).text;
  const auto are = [word, second](std::string_view one, std::string_view two) {
    return same_word(word, one) && same_word(second, two);
  };
  if (are("subject", "to") || are("such", "that") || are("lazy", "constraints")) return {{LpSection::constraints, 2}};
  if (are("user", "cuts") || are("general", "constraints")) return {{LpSection::other_extension, 2}};
  if (are("semi", "-") && same_word(tokens.peek(2).text, "continuous")) return {{LpSection::semicontinuous, 3}};
  if (parse_sense(word)) return {{LpSection::objective}};
  if (is_one_of(word, {"st", "s.t.", "st.", "s.t"})) return {{LpSection::constraints}};
  if (is_one_of(word, {"bounds", "bound"})) return {{LpSection::bounds}};
  if (is_one_of(word, {"generals", "general", "gen", "integers", "integer", "int"})) return {{LpSection::generals}};
  if (is_one_of(word, {"binaries", "binary", "bin"})) return {{LpSection::binaries}};
  if (is_one_of(word, {"semis", "semi"})) return {{LpSection::semicontinuous}};
  if (same_word(word, "sos")) return {{LpSection::sos}};
  if (is_one_of(word, {"pwlobj", "pwl", "gencons", "genconstrs"})) return {{LpSection::other_extension}};
  if (same_word(word, "end")) return {{LpSection::end}};
  return std::nullopt;
}

}  // namespace

std::optional<LpHeading> heading_at(const LpTokens& tokens, const NameIndex& variables) {
  const LpToken& word = tokens.peek();
  if (word.kind != LpToken::Kind::name || !word.starts_line) return std::nullopt;
  const std::optional<LpHeading> heading = spelled_heading(tokens);
  if (!heading || heading->tokens > 1) return heading;
  const LpToken& next = tokens.peek(1);
  const bool is_known = variables.find(word.text).has_value();
  if (is_known && !word.in_first_column) return std::nullopt;
  if (next.starts_line) return heading;
  if (next.kind == LpToken::Kind::colon || next.is_comparison()) return std::nullopt;
  const bool may_precede_sum = heading->section == LpSection::objective || heading->section == LpSection::constraints;
  if (next.is_sign() && (is_known || !may_precede_sum)) return std::nullopt;
  if (is_known && same_word(next.text, "free")) return std::nullopt;
  return heading;
}

}  // namespace mlv
