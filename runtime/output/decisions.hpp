#pragma once

#include <span>
#include <string>

#include "mlv/problem.hpp"
#include "runtime/output/text.hpp"

namespace mlv {

/// The values that one stage's variables take, in one scenario where there are several.
struct Decision {
  std::string scenario;
  std::span<const double> values;
};

/// Tables of the variables that are not zero in every decision, under their declared names, one column a decision.
/// In a lone decision, a variable with two indexes is a grid where that is compact. Long lists are cut short with a
/// note.
[[nodiscard]] std::string decisions_text(std::span<const Variable> variables, std::span<const Decision> decisions,
                                         const TextStyle& style);

}  // namespace mlv
