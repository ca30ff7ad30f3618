#pragma once

#include <span>

#include "compiler/problem/checkpoint.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// The single-stage problem with a copy of the second stage for each scenario, and the risk measure as its objective:
///
///   min  e * sum_s p_s cost_s  +  w * worst  +  sum_k c_k * (threshold_k + sum_s p_s excess_ks / (1 - level_k))
///   s.t. worst >= cost_s,  excess_ks >= cost_s - threshold_k,  excess_ks >= 0      (Rockafellar and Uryasev)
///
/// With one decider it is equivalent to the problem. With a follower it is the relaxation that lets the leader choose
/// the reactions.
///
/// Its columns are the first stage's, each scenario's in turn, then the risk measure's. Its rows are the first stage's,
/// then for each scenario the second stage's followed by the coupling rows, then the risk measure's.
[[nodiscard]] Problem extensive_form(const Problem& problem, const Checkpoint& checkpoint = {});

/// The way back: the problem's point within values for the columns of its extensive form.
[[nodiscard]] Point point_within(const Problem& problem, std::span<const double> values);

}  // namespace mlv
