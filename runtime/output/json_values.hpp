#pragma once

#include <optional>

#include <nlohmann/json.hpp>

#include "compiler/model/general_model.hpp"
#include "mlv/diagnostic.hpp"
#include "mlv/problem.hpp"

// What the JSON documents have in common. Only this folder's sources include it.

namespace mlv {

using Json = nlohmann::ordered_json;

/// A whole number has no decimal point, and one that is missing or infinite is null.
[[nodiscard]] Json json_number(std::optional<double> value);

/// What a reader needs to know of the model to make sense of a result.
[[nodiscard]] Json model_json(const GeneralModel& model);

/// The text of a document, with the diagnostics as its last member.
[[nodiscard]] std::string json_text(Json& document, const Diagnostics& diagnostics);

}  // namespace mlv
