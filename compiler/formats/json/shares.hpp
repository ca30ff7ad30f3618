#pragma once

#include "compiler/formats/json/field.hpp"
#include "compiler/problem/problem.hpp"

// Probabilities and weights in a JSON document.

namespace mlv {

/// 0 where the field is missing.
[[nodiscard]] double read_share(const std::optional<JsonField>& field);

/// Fails at the field unless the sum is 1.
void check_sum(const JsonField& field, double sum, std::string_view things);

[[nodiscard]] Risk read_risk(const JsonField& field);

}  // namespace mlv
