#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>

namespace mlv::lowering {

/// A number or an interned string in eight bytes. No number is NaN or -0, so strings live in NaN's payload and equal
/// values have equal bits.
class Value {
 public:
  Value() = default;
  explicit Value(double number) : bits_(std::bit_cast<std::uint64_t>(number + 0.0)) {}
  [[nodiscard]] static Value of_string(std::uint32_t id) { return of_bits(string_tag | id); }
  /// Marks an entry that has no value yet.
  [[nodiscard]] static Value missing() { return of_bits(~std::uint64_t{0}); }

  [[nodiscard]] bool is_number() const { return bits_ < string_tag; }
  [[nodiscard]] double number() const { return std::bit_cast<double>(bits_); }
  [[nodiscard]] std::uint32_t string_id() const { return static_cast<std::uint32_t>(bits_); }
  [[nodiscard]] std::uint64_t bits() const { return bits_; }
  /// A whole number small enough that its neighbours are doubles too.
  [[nodiscard]] bool is_integer() const {
    return std::abs(number()) < 0x1p53 && static_cast<double>(static_cast<std::int64_t>(number())) == number();
  }
  bool operator==(const Value&) const = default;

 private:
  static constexpr std::uint64_t string_tag = 0xFFFC'0000'0000'0000;
  [[nodiscard]] static Value of_bits(std::uint64_t bits) { return std::bit_cast<Value>(bits); }

  std::uint64_t bits_;
};

/// The most subscripts of a name, parts of a tuple and names in an index.
inline constexpr int max_arity = 20;

/// Room for one tuple.
using Key = std::array<Value, max_arity>;

/// The strings of a model, each once.
class Strings {
 public:
  [[nodiscard]] Value intern(std::string text);
  [[nodiscard]] const std::string& text(Value value) const { return texts_[value.string_id()]; }

  /// A value or a tuple as a model would spell it, for messages.
  [[nodiscard]] std::string show(Value value) const;
  [[nodiscard]] std::string show(std::span<const Value> tuple) const;
  /// An entry as a model would spell it, such as flow["s", 2].
  [[nodiscard]] std::string show(std::string_view name, std::span<const Value> key) const;

  /// An entry as results name it, such as flow[s,2].
  [[nodiscard]] std::string result_name(std::string_view name, std::span<const Value> key) const;

 private:
  [[nodiscard]] std::string show_each(std::span<const Value> values) const;

  std::deque<std::string> texts_;
  std::unordered_map<std::string_view, std::uint32_t> ids_;
};

/// "1 value", "2 values".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

}  // namespace mlv::lowering
