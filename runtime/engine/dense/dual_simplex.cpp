// One pivot of the dense kernel's dual simplex.

#include <algorithm>
#include <cmath>

#include "runtime/engine/dense/dense_simplex.hpp"
#include "runtime/engine/dense/kernel_tolerances.hpp"
#include "runtime/engine/dense/units.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

/// The basic variable that is furthest outside its bounds for the length of its edge, or -1.
int DenseSimplex::choose_leaving() {
  int count = loops_.outside(selected_.data(), model_.variables() - columns_, model_.value.data() + columns_,
                             model_.lower.data() + columns_, model_.upper.data() + columns_);
  for (int& row : std::span(selected_).first(count)) row += columns_;
  for (const int column : inverse_.basic_columns()) {
    selected_[count] = column;
    count += std::max(model_.lower[column] - model_.value[column], model_.value[column] - model_.upper[column]) > 0;
  }
  int best = -1;
  double best_score = 0;
  for (const int variable : std::span(selected_).first(count)) {
    const double value = model_.value[variable];
    const double excess = std::max(model_.lower[variable] - value, value - model_.upper[variable]);
    if (excess * excess < best_score * state_.weight[variable] || excess <= slack_of(variable)) continue;
    best_score = excess * excess / state_.weight[variable];
    best = variable;
  }
  return best;
}

/// Lists the non-basic variables whose move takes the leaving one towards its bounds, which lie in direction `sign`.
void DenseSimplex::list_candidates(int leaving, double sign, double threshold) {
  if (state_.has_free) {
    state_.has_free = false;
    for (int variable = 0; variable < model_.variables(); ++variable) {
      if (model_.place[variable] != Place::free) continue;
      state_.has_free = true;
      state_.direction[variable] = std::copysign(unit_[variable], sign * row_[variable]);
    }
  }
  const int count = loops_.select(selected_.data(), model_.variables(), row_.data(), state_.direction.data(), sign,
                                  threshold * unit_[leaving]);
  const double scale = sign / unit_[leaving];
  const double slack = kernel_tolerance::dual * cost_unit_;
  candidates_.resize(count);
  for (int k = 0; k < count; ++k) {
    const int variable = selected_[k];
    const double slope = scale * row_[variable] * state_.direction[variable];
    const double cost = model_.reduced_cost[variable] * state_.direction[variable];
    const double reciprocal = 1 / slope;
    candidates_[k] = {variable, slope, std::max(cost, 0.0) * reciprocal, std::max(cost + slack, 0.0) * reciprocal};
  }
}

/// Sorts some candidates by falling ratio, and gives each the least relaxed ratio among itself and those before it.
/// Each group of the ratio test is then at the end of the list.
void DenseSimplex::sort_candidates(std::size_t count) {
  const std::span<Candidate> open = std::span(candidates_).first(count);
  std::ranges::sort(open, std::greater(), [](const Candidate& one) { return std::pair(one.ratio, one.variable); });
  double least = infinity;
  for (Candidate& candidate : open) least = candidate.relaxed_ratio = std::min(least, candidate.relaxed_ratio);
}

/// Passes groups of near-equal ratios while flipping them all leaves some of the shortfall, and takes the largest
/// pivot of the group at which it stops. Fills flips_. Returns -1 where even flipping everything falls short.
int DenseSimplex::choose_entering(double shortfall, double slack) {
  flips_.clear();
  Candidate fallback{-1, 0, 0, 0};
  std::size_t fallback_flips = 0;
  double limit = infinity;
  for (const Candidate& candidate : candidates_) limit = std::min(limit, candidate.relaxed_ratio);
  int passes = 0;
  for (std::size_t count = candidates_.size(); count > 0; ++passes) {
    if (passes == threshold::ratio_test_passes) sort_candidates(count);
    const std::size_t earlier_flips = flips_.size();
    Candidate best{-1, 0, 0, 0};
    double next_limit = infinity;
    std::size_t kept = 0;
    if (passes >= threshold::ratio_test_passes) {
      kept = count;
      while (kept > 0 && !(candidates_[kept - 1].ratio > limit)) --kept;
      if (kept > 0) next_limit = candidates_[kept - 1].relaxed_ratio;
    }
    for (std::size_t k = kept; k < count; ++k) {
      const Candidate candidate = candidates_[k];
      if (candidate.ratio > limit) {
        next_limit = std::min(next_limit, candidate.relaxed_ratio);
        candidates_[kept++] = candidate;
        continue;
      }
      const double range = model_.upper[candidate.variable] - model_.lower[candidate.variable];
      shortfall -= candidate.slope * range / unit_[candidate.variable];
      flips_.push_back({candidate.variable, std::copysign(range, state_.direction[candidate.variable])});
      if (candidate.slope > best.slope) best = candidate;
    }
    if (shortfall <= slack) {
      const bool step_back = best.slope < kernel_tolerance::small_pivot && fallback.slope > 100 * best.slope;
      flips_.resize(step_back ? fallback_flips : earlier_flips);
      return step_back ? fallback.variable : best.variable;
    }
    if (best.slope >= std::min(kernel_tolerance::good_pivot, fallback.slope)) {
      fallback = best;
      fallback_flips = earlier_flips;
    }
    count = kept;
    limit = next_limit;
  }
  return -1;
}

/// No variable can enter. That proves infeasibility, unless rounding errors could explain it.
DenseSimplex::Step DenseSimplex::without_entering(int leaving, double sign) {
  double reach = 0;
  double magnitude = 0;
  bool has_faint_way = false;
  bool has_passed_over = false;
  for (int variable = 0; variable < model_.variables(); ++variable) {
    const double slope = sign * row_[variable];
    if (slope == 0) continue;
    double bound = slope > 0 ? model_.upper[variable] : model_.lower[variable];
    if (std::isinf(bound) || std::abs(slope) * unit_[variable] < tolerance::lp_noise * unit_[leaving]) {
      has_faint_way |= std::abs(slope) * unit_[variable] >= tolerance::lp_noise * unit_[leaving];
      has_passed_over |= std::isinf(bound);
      bound = model_.value[variable];
    }
    reach += slope * bound;
    // A row's bound may be a difference of numbers near 1, however small it is itself.
    magnitude += std::abs(slope) * std::max(std::abs(bound), variable < columns_ ? 0 : tolerance::least_scale);
  }
  // Where no units suit all rows, a slope may look like noise and be none.
  const auto is_unsuited = [&](const SharedRow& row) { return is_out_of_scale(row->terms, unit_); };
  has_faint_way = has_faint_way || (has_passed_over && std::ranges::any_of(model_.rows, is_unsuited));
  const double margin = (sign > 0 ? model_.lower[leaving] : -model_.upper[leaving]) - reach;
  if (!has_faint_way &&
      margin > kernel_tolerance::clear_infeasibility * std::min(unit_[leaving], kernel_tolerance::max_unit) +
                   tolerance::lp_noise * magnitude) {
    proof_variable_ = leaving;
    proof_sign_ = sign;
    return Step::infeasible;
  }
  if (state_.updates > 0) {
    state_.inverse_stale = true;
    refresh();
  } else if (!has_faint_way && leniency_ < 100) {
    leniency_ *= 10;
  } else {
    return Step::doubt;
  }
  return ++refusals_ < 50 ? Step::pivoted : Step::doubt;
}

void DenseSimplex::flip_bounds() {
  if (flips_.empty()) return;
  follow(flips_, scratch_.data());
  move_basics(scratch_.data(), 1);
  for (const auto& [variable, move] : flips_) {
    model_.objective += model_.reduced_cost[variable] * move;
    stand_at(variable, move > 0 ? Place::upper : Place::lower);
    if (std::abs(move) > kernel_tolerance::long_step * unit_[variable]) state_.unchecked += 8;
  }
}

/// Dual steepest edge (Forrest and Goldfarb).
void DenseSimplex::update_weights(int leaving, int entering) {
  double length = leaving < columns_ ? 0 : unit_[leaving] * unit_[leaving];
  moves_.clear();
  for (const int q : nonzeros(tight_slopes_.data(), inverse_.side())) {
    const int row = inverse_.tight_rows()[q];
    moves_.emplace_back() = {row, tight_slopes_[q] * unit_[row] * unit_[row]};
    length += moves_.back().coefficient * tight_slopes_[q];
  }
  follow(moves_, scratch_.data());
  const double scale = 1 / row_[entering];
  for (const int column : inverse_.basic_columns()) {
    if (column_[column] != 0)
      state_.weight[column] = updated_weight(state_.weight[column], column_[column] * scale, scratch_[column], length);
  }
  loops_.update_weights(state_.weight.data() + columns_, model_.variables() - columns_, column_.data() + columns_,
                        scratch_.data() + columns_, scale, length);
  state_.weight[entering] = length * scale * scale;
}

/// Gives a small random reduced cost of the right sign to each variable with a wrong one, or to all that are near 0.
void DenseSimplex::shift_costs(bool all) {
  for (int variable = 0; variable < model_.variables(); ++variable) {
    const double direction = state_.direction[variable];
    double& cost = model_.reduced_cost[variable];
    if (model_.place[variable] == Place::free) {
      state_.shifted |= std::abs(cost) * unit_[variable] > kernel_tolerance::dual * cost_unit_;
      cost = 0;
    } else if (direction != 0 &&
               cost * direction < (all ? kernel_tolerance::perturbation : -kernel_tolerance::dual) * cost_unit_) {
      cost = (all ? kernel_tolerance::perturbation : kernel_tolerance::cost_shift) * cost_unit_ * random_share() /
             direction;
      state_.shifted = true;
    }
  }
}

DenseSimplex::Step DenseSimplex::dual_pivot() {
  if (!state_.shifted && model_.objective > cutoff_ && compute_objective() > cutoff_) {
    if (state_.unchecked < 24 || residual_is_small() || state_.updates == 0) return Step::cutoff;
    state_.inverse_stale = true;
    refresh();
    return Step::pivoted;
  }
  const int leaving = choose_leaving();
  if (leaving < 0) return Step::done;
  const bool too_low = model_.value[leaving] < model_.lower[leaving];
  const double sign = too_low ? 1 : -1;
  const double excess = sign * ((too_low ? model_.lower[leaving] : model_.upper[leaving]) - model_.value[leaving]);
  compute_row(leaving);
  list_candidates(leaving, sign, kernel_tolerance::pivot);
  const int entering = choose_entering(excess / unit_[leaving], 0.5 * slack_of(leaving) / unit_[leaving]);
  if (entering < 0) return without_entering(leaving, sign);
  compute_column(entering);
  if (!pivot_is_sound(leaving, entering)) {
    if (state_.updates == 0) return Step::doubt;
    state_.inverse_stale = true;
    refresh();
    return Step::pivoted;
  }
  flip_bounds();
  update_weights(leaving, entering);
  double& cost = model_.reduced_cost[entering];
  const double natural_cost = cost * state_.direction[entering];
  if (natural_cost < 0) cost = 0;
  stalled_ = natural_cost <= kernel_tolerance::dual * cost_unit_ ? stalled_ + 1 : 0;
  exchange(leaving, entering, too_low ? Place::lower : Place::upper);
  if (stalled_ > 30) {
    stalled_ = 0;
    shift_costs(true);
  }
  return Step::pivoted;
}

}  // namespace mlv
