#pragma once

#include <string_view>

#include <fmt/core.h>

#include "compiler/formats/text/reporter.hpp"
#include "compiler/formats/text/words.hpp"

namespace mlv {

/// RHS, RANGES and BOUNDS may each hold several named sets, which are alternatives. The first is the one that counts.
class SetChoice {
 public:
  explicit SetChoice(std::string_view section) : section_(section) {}

  /// Whether a card of that set counts; warns where it does not. A card with a blank name always counts.
  [[nodiscard]] bool accepts(std::string_view name, Reporter& reporter) {
    if (chosen_.empty()) chosen_ = name;
    if (name.empty() || name == chosen_) return true;
    reporter.warn(name, "second-set",
                  fmt::format("this line is ignored: it is of the {} set {}, and only the first set, {}, counts",
                              section_, in_quotes(name), in_quotes(chosen_)),
                  fmt::format("write {} here if the line should count", in_quotes(chosen_)));
    return false;
  }

  [[nodiscard]] std::string_view chosen() const { return chosen_; }

 private:
  std::string_view section_;
  std::string_view chosen_;
};

}  // namespace mlv
