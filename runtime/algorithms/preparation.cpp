#include "runtime/algorithms/preparation.hpp"

#include <array>

#include "compiler/problem/reformulations/centring.hpp"

namespace mlv {
namespace {

/// The one table of reformulations. They compute in floating point, so `rational` gets none.
constexpr std::array reformulations{centred};

}  // namespace

Reformulation prepared_for(const Algorithm& algorithm, Reformulation posed) {
  if (algorithm.name == rational_name) return posed;
  for (const auto reformulate : reformulations) {
    if (std::optional<Reformulation> next = reformulate(*posed.problem); next && !algorithm.refusal(*next->problem))
      posed = composed_of(posed, std::move(*next));
  }
  return posed;
}

}  // namespace mlv
