#include "compiler/problem/names.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

namespace mlv {
namespace {

constexpr std::string_view special = ",[]\"'";

bool reads_as_integer(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

void open_index(std::string& name) {
  if (name.ends_with(']')) {
    name.back() = ',';
  } else {
    name += '[';
  }
}

/// Takes one index off the front of `rest`, which ends with the closing bracket.
std::optional<std::string> take_index(std::string_view& rest) {
  if (!rest.starts_with('"')) {
    const std::string_view bare = rest.substr(0, rest.find_first_of(special));
    rest.remove_prefix(bare.size());
    return bare.empty() ? std::nullopt : std::optional<std::string>(bare);
  }
  std::string text;
  for (std::size_t at = 1; at + 1 < rest.size(); ++at) {
    if (rest[at] == '"') {
      rest.remove_prefix(at + 1);
      return text;
    }
    if (rest[at] == '\\') ++at;
    text += rest[at];
  }
  return std::nullopt;
}

}  // namespace

void append_index(std::string& name, std::string_view text) {
  open_index(name);
  if (text.empty() || text.find_first_of(special) != std::string_view::npos || reads_as_integer(text)) {
    name += '"';
    for (const char c : text) {
      if (c == '"' || c == '\\') name += '\\';
      name += c;
    }
    name += '"';
  } else {
    name += text;
  }
  name += ']';
}

void append_index(std::string& name, std::int64_t number) {
  open_index(name);
  std::array<char, 24> digits{};
  char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
  name.append(digits.data(), end - digits.data());
  name += ']';
}

SplitName split_name(std::string_view name) {
  const std::size_t open = name.find('[');
  if (open != 0 && open != std::string_view::npos && name.ends_with(']')) {
    SplitName split{std::string(name.substr(0, open)), {}};
    std::string_view rest = name.substr(open + 1);
    while (std::optional<std::string> index = take_index(rest)) {
      split.indexes.push_back(std::move(*index));
      if (rest == "]") return split;
      if (!rest.starts_with(',')) break;
      rest.remove_prefix(1);
    }
  }
  return {std::string(name), {}};
}

}  // namespace mlv
