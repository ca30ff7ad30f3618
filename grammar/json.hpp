#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mlv {

/// A JSON value that remembers its place in the file, and the order of its members.
struct JsonValue {
  enum class Type { null, boolean, number, string, array, object };
  Type type = Type::null;
  std::string_view place;        ///< Its first token; for a number, all its digits.
  std::string key;               ///< Where it is a member of an object.
  std::string text;              ///< Of a string.
  double number = 0;             ///< Of a number, or 1 and 0 for true and false.
  std::vector<JsonValue> items;  ///< Of an array or an object.
};

struct JsonFault {
  std::string_view place;  ///< A view into the text.
  std::string code;
  std::string message;
  std::string hint;
};

/// Throws JsonFault on bad syntax, on a key that an object repeats, and on nesting that no document of ours has.
[[nodiscard]] JsonValue parse_json(std::string_view text);

/// The text as a JSON string, in quotes.
[[nodiscard]] std::string json_string(const std::string& text);

}  // namespace mlv
