#include "runtime/cli/option_values.hpp"

#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "compiler/formats/text/words.hpp"
#include "mlv/diagnostic.hpp"
#include "runtime/output/text.hpp"

namespace mlv {
namespace {

/// Digits alone, which may hold more than a double does.
std::optional<std::uint64_t> parse_digits(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

[[noreturn]] void refuse(std::string_view option, std::string_view text, std::string hint) {
  throw DiagnosticError(
      {.code = "usage", .message = fmt::format("'{}' is not a value for {}", text, option), .hint = std::move(hint)});
}

}  // namespace

void refuse_usage(std::string message, std::string hint) {
  throw DiagnosticError({.code = "usage", .message = std::move(message), .hint = std::move(hint)});
}

std::optional<double> finite_number(std::string_view text) {
  const std::optional<double> value = parse_number(trimmed(text));
  return value && std::isfinite(*value) ? value : std::nullopt;
}

double amount_option(std::string_view option, std::string_view text) {
  const std::optional<double> value = finite_number(text);
  if (!value || *value < 0) refuse(option, text, "give a number that is at least 0, such as 0.5 or 60, with no unit");
  return *value;
}

std::uint64_t count_option(std::string_view option, std::string_view text, std::uint64_t least, std::uint64_t most) {
  std::optional<std::uint64_t> count = parse_digits(trimmed(text));
  // 1e6 is a count; 1.000 is not, since some write a thousand so.
  if (const auto value = finite_number(text); !count && value && text.find_first_of("eE") != std::string_view::npos) {
    if (*value >= 0 && is_exact_integer(*value)) count = static_cast<std::uint64_t>(*value);
  }
  if (!count || *count < least || *count > most) {
    refuse(option, text, fmt::format("give a whole number from {} to {}", least, most));
  }
  return *count;
}

}  // namespace mlv
