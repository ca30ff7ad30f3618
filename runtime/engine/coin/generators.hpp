#pragma once

#include <memory>
#include <string>
#include <vector>

#include <CglCutGenerator.hpp>

#include "runtime/engine/switches.hpp"

namespace mlv {

struct CutGenerator {
  std::string name;
  std::unique_ptr<CglCutGenerator> cgl;
};

/// The cut generators of Cgl that are switched on, for one MILP. None of them reasons from the objective, so their cuts
/// keep every point within the bounds in force. CglFlowCover is not among them: with decimal coefficients, its cuts do
/// not.
[[nodiscard]] std::vector<CutGenerator> cut_generators(Switches switches = {});

}  // namespace mlv
