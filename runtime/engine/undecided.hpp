#pragma once

#include "mlv/diagnostic.hpp"

namespace mlv {

/// The refusal for a question that floating-point arithmetic could not settle.
[[nodiscard]] inline DiagnosticError numerically_undecided(const std::string& what) {
  return DiagnosticError({.code = "unsupported-numerics",
                          .message = "floating-point arithmetic cannot decide " + what,
                          .hint = "choose units that bring the model's coefficients and bounds closer in size"});
}

/// The refusal for a search that would never end.
[[nodiscard]] inline DiagnosticError endless_search(const std::string& variable) {
  return DiagnosticError({.code = "unsupported-endless-search",
                          .message = "the search over " + variable + " does not end, since its range has none",
                          .hint = "give it a finite lower and upper bound"});
}

}  // namespace mlv
