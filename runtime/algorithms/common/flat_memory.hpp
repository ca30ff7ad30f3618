#pragma once

#include "runtime/search/run.hpp"

namespace mlv {

/// Throws MemoryRefusal where the problem's extensive form, with a solver for it, would not fit into the run's memory.
void require_memory_for_flat(const Problem& problem, const Run& run);

}  // namespace mlv
