#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/formats/json/tree.hpp"
#include "compiler/model/violation.hpp"

namespace mlv {

/// Typed access to one value of a JSON document. Whatever does not fit fails with the value's place and its path,
/// such as "rows[2].terms.x".
class JsonField {
 public:
  JsonField(const JsonValue& root, const JsonValue& value, const Reporter& reporter)
      : root_(&root), value_(&value), reporter_(&reporter) {}

  [[noreturn]] void fail(std::string code, std::string_view message, std::string hint) const;

  /// Fails at the violation's place within this value, or as near to it as the document goes.
  [[noreturn]] void fail(const Violation& violation) const;

  /// Fails unless this is an object with no keys but these.
  void allow_only(std::initializer_list<std::string_view> keys) const;
  [[nodiscard]] std::optional<JsonField> find(std::string_view key) const;
  /// A member that is there and is not null.
  [[nodiscard]] std::optional<JsonField> given(std::string_view key) const;
  [[nodiscard]] std::optional<double> given_number(std::string_view key) const;
  [[nodiscard]] JsonField operator[](std::string_view key) const;
  [[nodiscard]] std::vector<JsonField> members() const;
  [[nodiscard]] std::vector<JsonField> items() const;
  /// The items of a member, or none where it is missing.
  [[nodiscard]] std::vector<JsonField> items_of(std::string_view key) const;

  [[nodiscard]] const std::string& key() const { return value_->key; }
  [[nodiscard]] bool is_null() const { return value_->type == JsonValue::Type::null; }
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] std::uint64_t whole_number(std::uint64_t least, std::uint64_t most) const;

  /// The position of this string among the choices.
  [[nodiscard]] int choice(std::span<const std::string_view> choices) const;

 private:
  void expect(JsonValue::Type type) const;
  [[nodiscard]] std::vector<JsonField> children(JsonValue::Type type) const;

  const JsonValue* root_;
  const JsonValue* value_;
  const Reporter* reporter_;
};

}  // namespace mlv
