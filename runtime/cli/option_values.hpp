#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace mlv {

[[noreturn]] void refuse_usage(std::string message, std::string hint);

/// A finite number in decimal notation, with nothing but spaces around it.
[[nodiscard]] std::optional<double> finite_number(std::string_view text);

/// The value of an option that takes a finite number, at least 0. Throws DiagnosticError.
[[nodiscard]] double amount_option(std::string_view option, std::string_view text);

/// The value of an option that takes a whole number in a range. Throws DiagnosticError.
[[nodiscard]] std::uint64_t count_option(std::string_view option, std::string_view text, std::uint64_t least,
                                         std::uint64_t most);

}  // namespace mlv
