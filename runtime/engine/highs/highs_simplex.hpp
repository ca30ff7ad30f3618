#pragma once

#include "runtime/engine/simplex.hpp"

namespace mlv {

/// HiGHS's simplex method on the model, which must outlive it. It presolves a large LP that has no basis yet. It
/// answers only with an optimum that holds at our tolerances, or with a proof of infeasibility.
[[nodiscard]] std::unique_ptr<Simplex> make_highs_simplex(LpModel& model);

}  // namespace mlv
