#pragma once

#include "runtime/search/node.hpp"
#include "runtime/second_stage/subproblem.hpp"

namespace mlv {

/// The first stage's part of some values, with the integer columns rounded.
[[nodiscard]] std::vector<double> rounded_decision(const Problem& problem, std::span<const double> values);

/// Rounding may break a row with a large coefficient.
[[nodiscard]] bool meets_first_stage(const Problem& problem, std::span<const double> decision);

/// Evaluates a first decision, and offers the run its point if it has one. Returns false where its cost has no bound.
[[nodiscard]] bool offer_decision(const Problem& problem, std::span<const double> decision, Subproblem& subproblem,
                                  Run& run);

/// For a node whose LP's optimum is feasible within the tolerances, and whose first decision has been offered. Closes
/// it where that gave a point as good, and else branches on a value that is not quite whole. Failing both, it throws.
[[nodiscard]] Verdict settle(Node& node, const Run& run);

}  // namespace mlv
