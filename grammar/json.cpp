#include "grammar/json.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "grammar/fault_log.hpp"

namespace mlv {
namespace {

using Json = nlohmann::json;
using Type = JsonValue::Type;

constexpr std::size_t deepest_nesting = 32;

/// Feeds the parser, and tells how far it has read, which the parser's events do not.
struct ReadingHead {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* at;
  const char** reached;

  reference operator*() const { return *at; }
  ReadingHead& operator++() {
    *reached = ++at;
    return *this;
  }
  bool operator==(const ReadingHead&) const = default;
};

/// The handler of nlohmann's parser events.
class TreeBuilder {
 public:
  explicit TreeBuilder(std::string_view text) : text_(text), reached_(text.data()), handled_(text.data()) {}

  JsonValue build() {
    Json::sax_parse(ReadingHead{text_.data(), &reached_}, ReadingHead{text_.data() + text_.size(), &reached_}, this);
    return std::move(root_);
  }

  bool null() { return add({.type = Type::null}); }
  bool boolean(bool value) { return add({.type = Type::boolean, .number = value ? 1.0 : 0.0}); }
  bool number_integer(Json::number_integer_t value) { return add_number(static_cast<double>(value)); }
  bool number_unsigned(Json::number_unsigned_t value) { return add_number(static_cast<double>(value)); }
  bool number_float(double value, const std::string&) { return add_number(value); }
  bool string(std::string& value) { return add({.type = Type::string, .text = value}); }
  bool binary(Json::binary_t&) { return false; }
  bool start_object(std::size_t) { return open(Type::object); }
  bool start_array(std::size_t) { return open(Type::array); }
  bool end_array() { return close(); }

  bool key(std::string& key) {
    key_ = key;
    handled_ = reached_;
    return true;
  }

  bool end_object() {
    std::unordered_set<std::string_view> keys;
    for (const JsonValue& member : open_.back()->items) {
      if (keys.insert(member.key).second) continue;
      throw JsonFault{member.place, "duplicate-entry",
                      fmt::format("this object has the key '{}' twice", excerpt(member.key)), "remove one of the two"};
    }
    return close();
  }

  bool parse_error(std::size_t position, const std::string&, const Json::exception& error) {
    if (position > text_.size()) {
      throw JsonFault{text_.substr(text_.find_last_not_of(" \t\n") + 1, 0), "cut-short", "the JSON ends too early",
                      "the file may be cut short; write or copy it again"};
    }
    // The library's message reads "[id] where - cause; last read: 'raw bytes'".
    std::string_view cause = error.what();
    cause = cause.substr(0, cause.find("; last read"));
    cause.remove_prefix(cause.find(cause.find(" - ") == std::string_view::npos ? "] " : "- ") + 2);
    std::size_t at = position - 1;
    while (at > 0 && (text_[at] & 0xC0) == 0x80) --at;
    throw JsonFault{text_.substr(at, 1), "syntax", fmt::format("this is not valid JSON: {}", cause.substr(0, 200)),
                    "look for a missing or extra comma, bracket or straight double quote at or before this place"};
  }

 private:
  /// The token that the parser has just read. After a number, it has read one character more.
  std::string_view take_token(Type type) {
    std::string_view token(handled_, reached_);
    handled_ = reached_;
    token.remove_prefix(std::min(token.find_first_not_of(" \t\n,:"), token.size()));
    return type == Type::number ? token.substr(0, token.find_first_not_of("0123456789+-.eE")) : token;
  }

  JsonValue& place(JsonValue value) {
    value.place = take_token(value.type);
    if (open_.empty()) return root_ = std::move(value);
    if (open_.back()->type == Type::object) value.key = std::move(key_);
    return open_.back()->items.emplace_back(std::move(value));
  }

  bool add(JsonValue value) {
    place(std::move(value));
    return true;
  }

  bool add_number(double value) { return add({.type = Type::number, .number = value}); }

  bool open(Type type) {
    open_.push_back(&place({.type = type}));
    if (open_.size() <= deepest_nesting) return true;
    throw JsonFault{open_.back()->place, "too-deep",
                    fmt::format("the JSON is nested more than {} deep", deepest_nesting),
                    "check that this is the file you meant"};
  }

  bool close() {
    open_.pop_back();
    handled_ = reached_;
    return true;
  }

  std::string_view text_;
  const char* reached_;
  const char* handled_;
  JsonValue root_;
  std::vector<JsonValue*> open_;  ///< Each is the last item of the one before, so none moves while it is open.
  std::string key_;
};

}  // namespace

JsonValue parse_json(std::string_view text) { return TreeBuilder(text).build(); }

std::string json_string(const std::string& text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace mlv
