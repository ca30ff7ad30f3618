#pragma once

#include <functional>
#include <span>

#include "compiler/problem/problem.hpp"
#include "grammar/diagnostic.hpp"

namespace mlv {

/// A check stops listing faults once it has this many.
inline constexpr std::size_t most_faults = 10;

/// The first stage's bounds, integrality and rows that its values break.
[[nodiscard]] Diagnostics first_stage_faults(const Problem& problem, std::span<const double> values);

/// The second stage's bounds, integrality and rows, coupling rows included, that values for all columns break in a
/// realised problem. `place` ends each message's first clause.
[[nodiscard]] Diagnostics second_stage_faults(const Problem& realised, std::span<const double> values,
                                              const std::function<std::string()>& place);

/// " in scenario 'name'", or nothing where the problem has just one.
[[nodiscard]] std::string in_scenario(const Problem& problem, int scenario);

/// "constraint 'name'", or what else identifies the row.
[[nodiscard]] std::string describe(const Row& row);

}  // namespace mlv
