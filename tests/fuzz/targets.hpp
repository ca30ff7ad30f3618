#pragma once

#include <span>
#include <string_view>

namespace mlv::fuzz {

/// Gives any bytes to one of our parsers. A fault shows as a crash, a sanitizer's report or an exception.
struct Target {
  std::string_view name;  ///< Its seeds are in the folder of that name, under seeds/.
  void (*run)(std::string_view bytes);
};

[[nodiscard]] std::span<const Target> targets();

}  // namespace mlv::fuzz
