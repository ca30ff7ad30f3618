#include <cmath>

#include "runtime/engine/mip/propagator.hpp"
#include "runtime/engine/mip/separation.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv::mip {
namespace {

/// The cut  sign * x <= loose + (tight - loose) * [z = value],  where z = value implies  sign * x <= tight.
void add_implication(Separation& separation, Term bounded, double loose, double tight, int binary, double value) {
  if (std::isinf(loose) || tight >= loose) return;
  const double gain = loose - tight;
  const double closeness = 1 - std::abs(separation.value(binary) - value);
  if (bounded.coefficient * separation.value(bounded.column) <= loose - gain * closeness) return;
  separation.add_cut({bounded, {binary, value == 1 ? gain : -gain}}, value == 1 ? loose : tight,
                     std::abs(loose) + std::abs(tight));
}

}  // namespace

void separate_implied_bounds(Separation& separation, const LinearProgram& program) {
  Propagator propagator(program);
  if (!propagator.propagate()) return;
  const std::size_t start = propagator.trail().size();
  std::vector<BoundChange> implied;
  for (const int binary : propagator.integers()) {
    const double at = separation.value(binary);
    if (!separation.is_binary(binary) || std::abs(at - std::rint(at)) <= tolerance::integrality) continue;
    separation.stop.check();
    for (const double value : {0.0, 1.0}) {
      const bool is_possible = propagator.restrict({binary, {value, value}}) && propagator.propagate();
      implied.clear();
      for (const BoundChange& change : propagator.trail().subspan(start)) {
        if (is_possible && change.column != binary)
          implied.push_back({change.column, propagator.bounds(change.column)});
      }
      propagator.undo(start);
      if (!is_possible) separation.add_cut({{binary, 2 * value - 1}}, value - 1, 0);
      for (const auto& [column, tight] : implied) {
        const Interval loose = propagator.bounds(column);
        add_implication(separation, {column, 1}, loose.upper, tight.upper, binary, value);
        add_implication(separation, {column, -1}, -loose.lower, -tight.lower, binary, value);
      }
    }
  }
}

}  // namespace mlv::mip
