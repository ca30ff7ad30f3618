#pragma once

#include <span>

#include "compiler/model/solution.hpp"
#include "mlv/result.hpp"

namespace mlv {

/// Appends the result's members "first_stage" and "scenarios". They can hold millions of numbers, which are written
/// straight out, since building a JSON tree of them takes longer than the solve.
void append_point_json(std::string& text, const Solution& solution, std::span<const ScenarioCost> costs);

}  // namespace mlv
