#include "runtime/analysis/sampler.hpp"

#include "compiler/problem/sampling.hpp"

namespace mlv {

std::uint64_t derived_seed(std::uint64_t seed, SampleUse use, int index) {
  if (use == SampleUse::replication && index == 0) return seed;
  // No scenario has a number this high, so no sample uses these streams. A double holds a seed of 53 bits exactly.
  const std::uint64_t stream = ((static_cast<std::uint64_t>(use) + 1) << 32) + index;
  return RandomStream(seed, stream).integer_uniform(0, (std::int64_t{1} << 53) - 1);
}

}  // namespace mlv
