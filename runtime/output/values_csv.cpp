#include "runtime/output/values_csv.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <span>
#include <string_view>

#include <fmt/core.h>

#include "compiler/problem/names.hpp"

namespace mlv {
namespace {

/// Spreadsheets pass over blanks, and some take the full-width signs too. A negative integer is only a number.
bool needs_apostrophe(std::string_view text) {
  constexpr std::array<std::string_view, 8> signs{"=", "+", "-", "@", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
  if (text.size() > 1 && text[0] == '-' && text.find_first_not_of("0123456789", 1) == std::string_view::npos)
    return false;
  if (text.find_first_of("'\t\r\n") == 0) return true;
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  return std::ranges::any_of(signs, [text](std::string_view sign) { return text.starts_with(sign); });
}

/// With its comma. Semicolons and tabs are quoted too, as some spreadsheets part cells at them.
void append_cell(std::string& row, std::string_view text) {
  const bool is_quoted =
      text.find_first_of(",;\"\t\r\n") != std::string_view::npos || text.starts_with(' ') || text.ends_with(' ');
  if (is_quoted) row += '"';
  if (needs_apostrophe(text)) row += '\'';
  for (const char byte : text) row.append(byte == '"' ? 2 : 1, byte);
  row += is_quoted ? "\"," : ",";
}

void append_rows(std::string& table, std::string_view start, std::span<const NamedValue> values) {
  for (const NamedValue& entry : values) {
    const std::string_view name = entry.name;
    const std::size_t base = split_name(name).base.size();
    table += start;
    append_cell(table, name.substr(0, base));
    append_cell(table, base == name.size() ? "" : name.substr(base + 1, name.size() - base - 2));
    table += fmt::format("{}\n", entry.value + 0.0);
  }
}

}  // namespace

std::string values_csv(const StoredResult& result) {
  std::string table = "stage,scenario,variable,indexes,value\n";
  append_rows(table, "1,,", result.first_stage);
  for (const StoredScenario& scenario : result.scenarios) {
    std::string start = "2,";
    append_cell(start, scenario.name);
    append_rows(table, start, scenario.second_stage);
  }
  return table;
}

std::string marked_for_spreadsheets(const std::string& text) {
  return std::ranges::all_of(text, [](char byte) { return (byte & 0x80) == 0; }) ? text : "\uFEFF" + text;
}

}  // namespace mlv
