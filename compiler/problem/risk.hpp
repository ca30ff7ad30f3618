#pragma once

#include <span>

#include "mlv/problem.hpp"

namespace mlv {

[[nodiscard]] inline bool is_expectation(const Risk& risk) { return risk.worst_case == 0 && risk.cvar.empty(); }

/// The weight of each scenario in the risk of these costs, of which the highest is the worst.
///
/// Every measure here is coherent: its value is the greatest weighted sum over a fixed set of weights. So the weights
/// found for some costs give a lower bound on the risk of any others, which is what a cut needs.
[[nodiscard]] std::vector<double> risk_weights(const Problem& problem, std::span<const double> costs);

/// The one number that the problem's risk measure makes of the scenarios' costs, of which the highest is the worst.
[[nodiscard]] double risk_value(const Problem& problem, std::span<const double> costs);
[[nodiscard]] double risk_value(const Risk& risk, std::span<const double> probabilities, std::span<const double> costs);

}  // namespace mlv
