#pragma once

#include "runtime/engine/simplex.hpp"

namespace mlv {

/// Clp, for large sparse LPs and for those on which the dense kernel doubts its answer.
[[nodiscard]] std::unique_ptr<Simplex> make_clp_simplex(LpModel& model);

}  // namespace mlv
