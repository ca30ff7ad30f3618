#pragma once

#include "runtime/engine/simplex.hpp"

namespace mlv {

/// A natural unit for each variable: measured in these, the matrix's entries are near 1 (geometric scaling).
/// The kernel compares numbers in these units instead of scaling the data, so nothing needs unscaling afterwards.
[[nodiscard]] std::vector<double> natural_units(const LpModel& model);

/// The unit of a row's activity, given those of the columns.
[[nodiscard]] double row_unit(std::span<const Term> terms, std::span<const double> units);

/// Whether a row's entries, in these units, are so far apart that the units should be chosen again.
[[nodiscard]] bool is_out_of_scale(std::span<const Term> terms, std::span<const double> units);

/// The unit of the objective.
[[nodiscard]] double cost_unit(std::span<const double> costs, std::span<const double> units);

}  // namespace mlv
