#pragma once

#include <optional>

#include "compiler/model/general_model.hpp"
#include "compiler/model/violation.hpp"

namespace mlv {

/// The first rule that a model breaks. Whatever comes from outside, as a compiled problem or from a program, passes
/// here; the other readers make only valid models.
[[nodiscard]] std::optional<Violation> validate(const GeneralModel& model);

/// Places are within the risk.
[[nodiscard]] std::optional<Violation> validate(const Risk& risk);

}  // namespace mlv
