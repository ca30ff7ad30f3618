#include "runtime/algorithms/dual_decomposition/restricted_master.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/tolerances.hpp"

namespace mlv {

void RestrictedMaster::start(std::span<const Interval> box, std::span<const double> target,
                             std::span<const Interval> limits, int id, std::span<const double> point, double cost) {
  size_ = static_cast<int>(box.size()) + 1;
  target_.assign(target.begin(), target.end());
  limits_.assign(limits.begin(), limits.end());
  inverse_.assign(static_cast<std::size_t>(size_) * size_, 0);
  ids_.assign(size_, -1);
  for (auto* numbers : {&levels_, &costs_, &entering_, &direction_}) numbers->resize(size_);
  for (auto* numbers : {&scale_, &slopes_}) numbers->resize(box.size());
  ids_[0] = id;
  costs_[0] = cost;
  levels_[0] = inverse(0, 0) = 1;
  for (int k = 0; k + 1 < size_; ++k) {
    const double width = box[k].upper - box[k].lower;
    scale_[k] = width > tolerance::near(target[k], tolerance::feasibility) ? 1 / width : 0;
    // Uneven shares keep the ratio test from ties, and so from cycling.
    const double centre = box[k].lower + width * (0.3 + 0.4 / (k + 1.7));
    const double at = (point[k] - target[k]) * scale_[k];
    const double miss = tolerance::perturbation * (centre - target[k]) * scale_[k] - at;
    const double sign = miss < 0 ? -1 : 1;
    inverse(k + 1, 0) = -sign * at;
    inverse(k + 1, k + 1) = sign;
    levels_[k + 1] = std::abs(miss);
    costs_[k + 1] = (miss < 0 ? -limits[k].lower : limits[k].upper) * width;
  }
  compute_duals();
}

void RestrictedMaster::compute_duals() {
  std::ranges::fill(direction_, 0);
  for (int row = 0; row < size_; ++row) {
    for (int column = 0; column < size_; ++column) direction_[column] += costs_[row] * inverse(row, column);
  }
  value_ = direction_[0];
  for (int k = 0; k + 1 < size_; ++k) slopes_[k] = direction_[k + 1] * scale_[k];
}

bool RestrictedMaster::pivot(int id, double cost) {
  int leaving = -1;
  for (int row = 0; row < size_; ++row) {
    double rate = 0;
    for (int column = 0; column < size_; ++column) rate += inverse(row, column) * entering_[column];
    direction_[row] = rate;
    if (rate > tolerance::pivot && (leaving < 0 || levels_[row] * direction_[leaving] < levels_[leaving] * rate))
      leaving = row;
  }
  if (leaving < 0) return false;
  const double factor = 1 / direction_[leaving];
  for (int column = 0; column < size_; ++column) inverse(leaving, column) *= factor;
  levels_[leaving] *= factor;
  for (int row = 0; row < size_; ++row) {
    const double rate = direction_[row];
    if (row == leaving || rate == 0) continue;
    for (int column = 0; column < size_; ++column) inverse(row, column) -= rate * inverse(leaving, column);
    levels_[row] = std::max(0.0, levels_[row] - rate * levels_[leaving]);
  }
  ids_[leaving] = id;
  costs_[leaving] = cost;
  compute_duals();
  return true;
}

/// Takes in the misses that are cheaper than the points that avoid them.
void RestrictedMaster::cap_slopes() {
  const auto is_within_limits = [&](int k) {
    const double margin = tolerance::wide_margin * (limits_[k].upper - limits_[k].lower);
    return scale_[k] == 0 || (slopes_[k] >= limits_[k].lower - margin && slopes_[k] <= limits_[k].upper + margin);
  };
  for (int pivots = 0; pivots < 4 * size_; ++pivots) {
    int k = 0;
    while (k + 1 < size_ && is_within_limits(k)) ++k;
    if (k + 1 == size_) return;
    std::ranges::fill(entering_, 0);
    const bool is_low = slopes_[k] < limits_[k].lower;
    entering_[k + 1] = is_low ? -1 : 1;
    if (!pivot(-1, (is_low ? -limits_[k].lower : limits_[k].upper) / scale_[k])) return;
  }
}

double RestrictedMaster::gain(std::span<const double> point, double cost) const {
  double plane = value_;
  for (int k = 0; k + 1 < size_; ++k) plane += slopes_[k] * (point[k] - target_[k]);
  return plane - cost;
}

bool RestrictedMaster::improve(int id, std::span<const double> point, double cost) {
  if (gain(point, cost) <= tolerance::near(cost, tolerance::convergence)) return false;
  entering_[0] = 1;
  for (int k = 0; k + 1 < size_; ++k) entering_[k + 1] = (point[k] - target_[k]) * scale_[k];
  if (!pivot(id, cost)) return false;
  cap_slopes();
  return true;
}

bool RestrictedMaster::misses() const {
  for (int row = 0; row < size_; ++row) {
    if (ids_[row] < 0 && weight(row) > tolerance::lp_noise) return true;
  }
  return false;
}

}  // namespace mlv
