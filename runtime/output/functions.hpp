#pragma once

#include "grammar/diagnostic.hpp"
#include "runtime/analysis/functions/sweep.hpp"
#include "runtime/output/plot.hpp"

// What `mlv value-function` shows.

namespace mlv {

inline constexpr std::string_view functions_format = "mlv-value-function/1";

[[nodiscard]] std::string functions_json(const Problem& problem, const SweepRequest& request,
                                         const Functions& functions, const Diagnostics& diagnostics);

/// Phi with its bounds; rho where there is a follower; and along a variable, the risk function and the objective.
[[nodiscard]] std::vector<Plot> functions_plots(const Problem& problem, const SweepRequest& request,
                                                const Functions& functions);

/// A table for each curve of those plots, and each plot in small.
[[nodiscard]] std::string functions_text(const Problem& problem, const SweepRequest& request,
                                         const Functions& functions, const TextStyle& style);

}  // namespace mlv
