#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mlv {

/// Adds one index to a result name: "flow" becomes "flow[s]", and that becomes "flow[s,a]".
/// A string stays bare unless it is empty, holds a comma, a bracket or a quote, or reads as an integer. Then it stands
/// in double quotes, with a backslash before each double quote or backslash. So different indexes give different names.
void append_index(std::string& name, std::string_view text);
void append_index(std::string& name, std::int64_t number);

struct SplitName {
  std::string base;
  std::vector<std::string> indexes;  ///< Without their quotes.
  bool operator==(const SplitName&) const = default;
};

/// Undoes append_index. A name of any other shape, as from an MPS file, is its own base and has no indexes.
[[nodiscard]] SplitName split_name(std::string_view name);

}  // namespace mlv
