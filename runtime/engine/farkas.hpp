#pragma once

#include "runtime/engine/simplex.hpp"

namespace mlv {

/// The proof of infeasibility, in the form of LpSolver::infeasibility_proof, that these multipliers of the rows give
/// with one sign or the other. Empty where they give none.
[[nodiscard]] std::vector<double> farkas_proof(const LpModel& model, std::span<const double> multipliers);

}  // namespace mlv
