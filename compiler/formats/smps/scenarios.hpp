#pragma once

#include "compiler/formats/mps/read_mps.hpp"
#include "compiler/formats/smps/randomness.hpp"
#include "compiler/formats/text/reporter.hpp"
#include "compiler/lowering/compile.hpp"

namespace mlv::smps {

/// Every combination of the sources' outcomes, or a sample of them. The changes number columns as the core file does,
/// and a random cost is the leader's alone. Fails where there are too many.
[[nodiscard]] std::vector<Scenario> make_scenarios(const Randomness& randomness, const MpsFile& core,
                                                   const CompileOptions& options, const Reporter& reporter);

}  // namespace mlv::smps
