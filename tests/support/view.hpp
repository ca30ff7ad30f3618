#pragma once

#include <optional>

#include "compiler/model/general_model.hpp"

namespace mlv::testing {

/// What a reader gave, as its two-stage view.
inline std::optional<Problem> view_of(std::optional<GeneralModel> model) {
  return model ? std::optional(std::move(*model).two_stage_view()) : std::nullopt;
}

}  // namespace mlv::testing
