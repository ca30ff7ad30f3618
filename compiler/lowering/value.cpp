#include "compiler/lowering/value.hpp"

#include <fmt/core.h>

#include "compiler/problem/names.hpp"
#include "grammar/fault_log.hpp"

namespace mlv::lowering {

Value Strings::intern(std::string text) {
  if (const auto known = ids_.find(text); known != ids_.end()) return Value::of_string(known->second);
  const auto id = static_cast<std::uint32_t>(texts_.size());
  ids_.emplace(texts_.emplace_back(std::move(text)), id);
  return Value::of_string(id);
}

std::string Strings::show(Value value) const {
  if (!value.is_number()) return fmt::format("\"{}\"", excerpt(text(value)));
  if (std::isinf(value.number())) return value.number() > 0 ? "infinity" : "-infinity";
  return fmt::format("{}", value.number());
}

std::string Strings::show_each(std::span<const Value> values) const {
  std::string shown;
  for (const Value value : values) shown += (shown.empty() ? "" : ", ") + show(value);
  return shown;
}

std::string Strings::show(std::span<const Value> tuple) const {
  return tuple.size() == 1 ? show(tuple.front()) : fmt::format("({})", show_each(tuple));
}

std::string Strings::show(std::string_view name, std::span<const Value> key) const {
  return key.empty() ? std::string(name) : fmt::format("{}[{}]", name, show_each(key));
}

std::string Strings::result_name(std::string_view name, std::span<const Value> key) const {
  std::string result(name);
  for (const Value part : key) {
    if (part.is_number()) {
      append_index(result, static_cast<std::int64_t>(part.number()));
    } else {
      append_index(result, text(part));
    }
  }
  return result;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace mlv::lowering
