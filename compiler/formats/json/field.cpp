#include "compiler/formats/json/field.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include "compiler/formats/text/words.hpp"

namespace mlv {
namespace {

using Type = JsonValue::Type;

constexpr std::array<std::string_view, 6> type_names{"null",     "true or false", "a number",
                                                     "a string", "an array",      "an object"};

/// Found by search, since only an error needs it.
std::optional<std::string> path_to(const JsonValue& from, const JsonValue* target) {
  if (&from == target) return "";
  for (std::size_t index = 0; index < from.items.size(); ++index) {
    const JsonValue& item = from.items[index];
    const std::optional<std::string> rest = path_to(item, target);
    if (!rest) continue;
    return from.type == Type::array ? fmt::format("[{}]{}", index, *rest) : fmt::format(".{}{}", item.key, *rest);
  }
  return std::nullopt;
}

std::string suggest_among(std::string_view word, std::span<const std::string_view> choices) {
  return suggestion_or(word, std::vector<std::string>(choices.begin(), choices.end()),
                       fmt::format("the choices are {}", fmt::join(choices, ", ")));
}

}  // namespace

void JsonField::fail(std::string code, std::string_view message, std::string hint) const {
  std::string path = path_to(*root_, value_).value_or("");
  if (path.starts_with('.')) path.erase(0, 1);
  reporter_->fail(value_->place, std::move(code), fmt::format("{}{}{}", path, path.empty() ? "" : ": ", message),
                  std::move(hint));
}

void JsonField::fail(const Violation& violation) const {
  JsonField field = *this;
  for (const auto& step : violation.place) {
    const std::vector<JsonValue>& items = field.value_->items;
    const int* const index = std::get_if<int>(&step);
    const auto next = index != nullptr ? items.begin() + std::min<long>(*index, std::ssize(items))
                                       : std::ranges::find(items, std::get<std::string_view>(step), &JsonValue::key);
    if (next == items.end()) break;
    field.value_ = &*next;
  }
  field.fail(violation.code, violation.message, violation.hint);
}

void JsonField::expect(Type type) const {
  if (value_->type == type) return;
  const std::string_view wanted = type_names.at(static_cast<std::size_t>(type));
  fail("wrong-type",
       fmt::format("expected {}, but found {}", wanted, type_names.at(static_cast<std::size_t>(value_->type))),
       fmt::format("write {} here", wanted));
}

std::vector<JsonField> JsonField::children(Type type) const {
  expect(type);
  std::vector<JsonField> fields;
  fields.reserve(value_->items.size());
  for (const JsonValue& item : value_->items) fields.emplace_back(*root_, item, *reporter_);
  return fields;
}

std::vector<JsonField> JsonField::members() const { return children(Type::object); }

std::vector<JsonField> JsonField::items() const { return children(Type::array); }

void JsonField::allow_only(std::initializer_list<std::string_view> keys) const {
  for (const JsonField& member : members()) {
    if (std::ranges::find(keys, member.key()) != keys.end()) continue;
    member.fail("unknown-field", "there is no such field here", suggest_among(member.key(), keys));
  }
}

std::optional<JsonField> JsonField::find(std::string_view key) const {
  expect(Type::object);
  const auto at = std::ranges::find(value_->items, key, &JsonValue::key);
  return at == value_->items.end() ? std::nullopt : std::optional(JsonField(*root_, *at, *reporter_));
}

std::optional<JsonField> JsonField::given(std::string_view key) const {
  const std::optional<JsonField> member = find(key);
  return member && !member->is_null() ? member : std::nullopt;
}

std::optional<double> JsonField::given_number(std::string_view key) const {
  const std::optional<JsonField> member = given(key);
  return member ? std::optional(member->number()) : std::nullopt;
}

std::vector<JsonField> JsonField::items_of(std::string_view key) const {
  const std::optional<JsonField> member = find(key);
  return member ? member->items() : std::vector<JsonField>();
}

JsonField JsonField::operator[](std::string_view key) const {
  if (const std::optional<JsonField> member = find(key)) return *member;
  fail("missing-value", fmt::format("the field '{}' is missing", key), "add it to this object");
}

bool JsonField::boolean() const {
  expect(Type::boolean);
  return value_->number != 0;
}

double JsonField::number() const {
  expect(Type::number);
  return value_->number;
}

const std::string& JsonField::string() const {
  expect(Type::string);
  return value_->text;
}

std::uint64_t JsonField::whole_number(std::uint64_t least, std::uint64_t most) const {
  constexpr double largest_exact = 0x1p53;
  const double rounded = number();
  const std::string_view digits = value_->place;
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  bool whole = error == std::errc() && end == digits.data() + digits.size();
  if (!whole && rounded >= 0 && rounded < largest_exact && rounded == std::floor(rounded)) {
    whole = true;
    value = static_cast<std::uint64_t>(rounded);
  }
  if (whole && value >= least && value <= most) return value;
  fail("out-of-range", fmt::format("{} is out of range", in_quotes(digits)),
       fmt::format("write a whole number from {} to {}", least, most));
}

int JsonField::choice(std::span<const std::string_view> choices) const {
  const auto at = std::ranges::find(choices, string());
  if (at != choices.end()) return static_cast<int>(at - choices.begin());
  fail("unknown-name", fmt::format("{} is not one of the choices", in_quotes(string())),
       suggest_among(string(), choices));
}

}  // namespace mlv
