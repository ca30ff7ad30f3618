// One pivot of the dense kernel's primal simplex, which runs from a feasible basis once cost shifts are taken out.

#include <algorithm>
#include <cmath>

#include "runtime/engine/dense/dense_simplex.hpp"
#include "runtime/engine/dense/kernel_tolerances.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

/// The non-basic variable with the best Devex price, or -1. A long stall brings chance in, which ends any cycle.
int DenseSimplex::choose_improving() {
  int best = -1;
  double best_score = 0;
  for (int variable = 0; variable < model_.variables(); ++variable) {
    const double cost = model_.reduced_cost[variable];
    const bool is_free = model_.place[variable] == Place::free;
    const double gain = is_free ? std::abs(cost) * unit_[variable] : -cost * state_.direction[variable];
    if (gain <= kernel_tolerance::dual * cost_unit_) continue;
    const double score = stalled_ > 100 ? random_share() : gain * gain / reference_[variable];
    if (score <= best_score) continue;
    best_score = score;
    best = variable;
  }
  return best;
}

/// Harris' ratio test along column_. Returns the basic variable that stops the move, or -1, and how long that is.
int DenseSimplex::choose_blocking(int entering, double sign, double& step) {
  const double threshold = kernel_tolerance::pivot / unit_[entering];
  double limit = infinity;
  candidates_.clear();
  for (int variable = 0; variable < model_.variables(); ++variable) {
    const double slope = sign * column_[variable];
    if (model_.place[variable] != Place::basic || std::abs(slope) <= threshold * unit_[variable]) continue;
    const double value = model_.value[variable];
    const double room = slope > 0 ? model_.upper[variable] - value : value - model_.lower[variable];
    if (room == infinity) continue;
    limit = std::min(limit, std::max(room + 0.5 * slack_of(variable), 0.0) / std::abs(slope));
    candidates_.push_back({variable, std::abs(slope) / unit_[variable], std::max(room, 0.0) / std::abs(slope), 0});
  }
  Candidate best{-1, 0, infinity, 0};
  for (const Candidate& candidate : candidates_) {
    if (candidate.ratio <= limit && candidate.slope > best.slope) best = candidate;
  }
  step = best.ratio;
  return best.variable;
}

/// Whether a slope that is too small to pivot on, yet more than noise, would end the move at last.
bool DenseSimplex::has_faint_block(int entering, double sign) const {
  for (int variable = 0; variable < model_.variables(); ++variable) {
    const double slope = model_.place[variable] == Place::basic ? sign * column_[variable] : 0;
    if (std::abs(slope) * unit_[entering] <= tolerance::drop * unit_[variable]) continue;
    if (std::isfinite(slope > 0 ? model_.upper[variable] : model_.lower[variable])) return true;
  }
  return false;
}

DenseSimplex::Step DenseSimplex::primal_pivot() {
  const int entering = choose_improving();
  if (entering < 0) return Step::done;
  const double sign = model_.reduced_cost[entering] < 0 ? 1 : -1;
  compute_column(entering);
  double step = 0;
  const int leaving = choose_blocking(entering, sign, step);
  const double range = model_.upper[entering] - model_.lower[entering];
  if (range < infinity && range <= step) {
    flips_.assign(1, {entering, sign * range});
    flip_bounds();
    return Step::pivoted;
  }
  if (leaving >= 0) compute_row(leaving);
  if (leaving < 0 || !pivot_is_sound(leaving, entering)) {
    if (state_.updates == 0) {
      const bool is_clear =
          std::abs(model_.reduced_cost[entering]) * unit_[entering] > kernel_tolerance::clear_descent * cost_unit_;
      return leaving < 0 && is_clear && !has_faint_block(entering, sign) ? Step::unbounded : Step::doubt;
    }
    const Basis before = model_.place;
    invert();
    if (model_.place != before) return Step::done;  // A repaired basis goes back to the dual simplex.
    for (int variable = 0; variable < model_.variables(); ++variable) {
      if (before[variable] != Place::basic) stand_at(variable, before[variable]);
    }
    compute_duals();
    compute_values();
    return Step::pivoted;
  }
  const double scale = reference_[entering] / std::pow(row_[entering] * unit_[entering], 2);
  for (int variable = 0; variable < model_.variables(); ++variable) {
    const double slope = row_[variable] * unit_[variable];
    reference_[variable] = std::max(reference_[variable], slope * slope * scale);
  }
  reference_[leaving] = std::max(1.0, scale * unit_[leaving] * unit_[leaving]);
  if (reference_[leaving] > kernel_tolerance::max_devex_weight) std::ranges::fill(reference_, 1.0);
  stalled_ = step <= kernel_tolerance::primal * unit_[entering] ? stalled_ + 1 : 0;
  state_.weight[entering] = unit_[entering] * unit_[entering];
  exchange(leaving, entering, sign * column_[leaving] > 0 ? Place::upper : Place::lower);
  return Step::pivoted;
}

}  // namespace mlv
