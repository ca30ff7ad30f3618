#pragma once

#include "compiler/formats/smps/randomness.hpp"
#include "compiler/formats/smps/time_file.hpp"

namespace mlv::smps {

/// Reads a STOCH file. Each source's probabilities sum to within 2 % of 1. Throws DiagnosticError at the first fault.
[[nodiscard]] Randomness read_stoch(const Source& source, const Core& core, const Stages& stages,
                                    Diagnostics& warnings);

}  // namespace mlv::smps
