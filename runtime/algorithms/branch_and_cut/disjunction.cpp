#include "runtime/algorithms/branch_and_cut/disjunction.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/lattice.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

Escape reaching(const Relaxation& relaxation, int variable, double sign, double threshold) {
  const double step = relaxation.step[variable];
  const double noise = tolerance::near(threshold, 1e-7);
  if (step == 0) return {variable, sign, threshold, 10 * noise};
  return {variable, sign, on_lattice({threshold - std::min(noise, step / 4), infinity}, step).lower,
          std::max(1e-3 * step, noise)};
}

Escape exceeding(const Relaxation& relaxation, int variable, double sign, double limit) {
  const double step = relaxation.step[variable];
  return reaching(relaxation, variable, sign, step == 0 ? limit : on_lattice({-infinity, limit}, step).upper + step);
}

bool excludes(const Disjunction& disjunction, std::span<const double> values) {
  return std::ranges::all_of(disjunction,
                             [&](const Escape& escape) { return escape.shortfall(values) > escape.margin; });
}

Disjunction within_reach(const Disjunction& disjunction, const Node& node) {
  Disjunction reachable;
  reachable.reserve(disjunction.size());
  for (const Escape& escape : disjunction) {
    const Interval range = node.range(escape.variable);
    if ((escape.sign > 0 ? range.upper : -range.lower) >= escape.threshold - escape.margin) reachable.push_back(escape);
  }
  return reachable;
}

std::vector<Child> children_of(const Disjunction& disjunction, const Relaxation& relaxation) {
  std::vector<Child> children;
  std::vector<BoundChange> unmet;
  for (const Escape& escape : disjunction) {
    children.push_back({unmet});
    children.back().changes.push_back({escape.variable, escape.bounds()});
    const Escape opposite{escape.variable, -escape.sign, relaxation.step[escape.variable] - escape.threshold};
    unmet.push_back({escape.variable, opposite.bounds()});
  }
  return children;
}

}  // namespace mlv
