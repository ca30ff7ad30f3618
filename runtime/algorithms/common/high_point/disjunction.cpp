#include "runtime/algorithms/common/high_point/disjunction.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/lattice.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

Disjunct reaching(const Relaxation& relaxation, int variable, double sign, double threshold) {
  const double step = relaxation.step[variable];
  const double noise = tolerance::near(threshold, tolerance::active);
  if (step == 0) return {variable, sign, threshold, 10 * noise};
  return {variable, sign, on_lattice({threshold - std::min(noise, step / 4), infinity}, step).lower,
          std::max(tolerance::lattice_share * step, noise)};
}

Disjunct exceeding(const Relaxation& relaxation, int variable, double sign, double limit) {
  const double step = relaxation.step[variable];
  return reaching(relaxation, variable, sign, step == 0 ? limit : on_lattice({-infinity, limit}, step).upper + step);
}

bool excludes(const Disjunction& disjunction, std::span<const double> values) {
  return std::ranges::all_of(disjunction,
                             [&](const Disjunct& disjunct) { return disjunct.shortfall(values) > disjunct.margin; });
}

Disjunction within_reach(const Disjunction& disjunction, const Node& node) {
  Disjunction reachable;
  reachable.reserve(disjunction.size());
  for (const Disjunct& disjunct : disjunction) {
    const Interval range = node.range(disjunct.variable);
    if ((disjunct.sign > 0 ? range.upper : -range.lower) >= disjunct.threshold - disjunct.margin)
      reachable.push_back(disjunct);
  }
  return reachable;
}

std::vector<Child> children_of(const Disjunction& disjunction, const Relaxation& relaxation) {
  std::vector<Child> children;
  std::vector<BoundChange> unmet;
  for (const Disjunct& disjunct : disjunction) {
    children.push_back({unmet});
    children.back().changes.push_back({disjunct.variable, disjunct.bounds()});
    const Disjunct opposite{disjunct.variable, -disjunct.sign, relaxation.step[disjunct.variable] - disjunct.threshold};
    unmet.push_back({disjunct.variable, opposite.bounds()});
  }
  return children;
}

}  // namespace mlv
