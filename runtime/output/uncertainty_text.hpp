#pragma once

#include <span>
#include <string>

#include "compiler/model/solution.hpp"
#include "mlv/result.hpp"

// The parts of a summary that speak of many scenarios at once.

namespace mlv {

/// As a model would write it.
[[nodiscard]] std::string risk_text(const Risk& risk);

/// One side's interval and where it comes from: the replications' bounds, or else the fresh draws.
[[nodiscard]] std::string estimate_text(const Estimate& estimate, bool is_bound);

/// Such as "between 1.2 and 1.5". At least one side has a half-width.
[[nodiscard]] std::string range_text(const Estimate& lower, const Estimate& upper);

/// Facts: the two intervals, and the range for the true optimum that they give.
[[nodiscard]] std::string sampling_facts(const Sampling& sampling, Sense sense);

/// Facts: the EVPI and the VSS, with what each compares.
[[nodiscard]] std::string information_facts(const Information& information);

/// A table of the scenarios' objectives: the best, the worst, some quantiles between them, and the mean.
[[nodiscard]] std::string spread_text(const Solution& solution, std::span<const ScenarioCost> costs);

}  // namespace mlv
