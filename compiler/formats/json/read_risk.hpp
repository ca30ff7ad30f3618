#pragma once

#include "compiler/formats/json/field.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// Fails unless it is valid.
[[nodiscard]] Risk read_risk(const JsonField& field);

}  // namespace mlv
