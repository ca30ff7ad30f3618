#pragma once

#include <optional>

#include "runtime/analysis/explain/conflict.hpp"
#include "runtime/engine/stop.hpp"

// The two halves of `explain`, and what they share. Any of these may throw Stopped.

namespace mlv {

/// An explanation names no more constraints, bounds or variables than this.
inline constexpr std::size_t max_named = 200;

[[nodiscard]] Diagnostics why_infeasible(const Problem& problem, const Stop& stop);
[[nodiscard]] Diagnostics why_unbounded(const Problem& problem, const Stop& stop);

/// The variables of a direction in which some scenario's second stage improves for ever; or nothing.
[[nodiscard]] Diagnostics second_stage_runaways(const Problem& problem, const Stop& stop);

/// Whether a solve ends with that status; nothing where it is refused, or runs long.
[[nodiscard]] std::optional<bool> ends_as(const Problem& problem, Status status, const Stop& stop);

/// An error at a line of the model, if that is known.
[[nodiscard]] Diagnostic finding(const Problem& problem, int line, std::string code, std::string message);

}  // namespace mlv
