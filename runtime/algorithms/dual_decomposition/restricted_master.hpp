#pragma once

#include "runtime/engine/linear_program.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

/// The Dantzig-Wolfe master of one block: the cheapest convex combination of points that averages to a target. A miss
/// is allowed at prices that keep the slopes of the dual solution within limits.
///
/// It is a primal simplex that holds nothing but its basis, since it is started millions of times with a handful of
/// rows. No bound rests on its accuracy: those come from pricing its slopes.
class RestrictedMaster {
 public:
  /// Starts from one point. Where many slopes are optimal, it prefers those that are best towards the box's centre.
  void start(std::span<const Interval> box, std::span<const double> target, std::span<const Interval> limits, int id,
             std::span<const double> point, double cost);

  /// Takes in a point where that lowers the cost, and returns whether it did.
  bool improve(int id, std::span<const double> point, double cost);
  /// By how much a point lies below the plane of the dual solution.
  [[nodiscard]] double gain(std::span<const double> point, double cost) const;

  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] std::span<const double> slopes() const { return slopes_; }
  /// Whether the combination misses the target.
  [[nodiscard]] bool misses() const;

  /// Calls `visit(id, weight)` for each point in the combination.
  template <typename Visit>
  void for_each_point(Visit visit) const {
    for (int row = 0; row < size_; ++row) {
      if (ids_[row] >= 0 && weight(row) > tolerance::lp_noise) visit(ids_[row], weight(row));
    }
  }

 private:
  [[nodiscard]] double weight(int row) const { return inverse_[static_cast<std::size_t>(row) * size_]; }
  [[nodiscard]] double& inverse(int row, int column) { return inverse_[row * size_ + column]; }
  bool pivot(int id, double cost);
  void compute_duals();
  void cap_slopes();

  // Row 0 sums the weights. Each other row is a coordinate, from the target and in units of the box's width.
  int size_ = 0;
  std::vector<double> target_;
  std::vector<double> scale_;     ///< One over the width; 0 where the box has none.
  std::vector<Interval> limits_;  ///< On the slopes.
  std::vector<double> inverse_;
  std::vector<double> levels_;  ///< The basic solution for a target that is moved slightly towards the centre.
  std::vector<double> costs_;
  std::vector<int> ids_;  ///< Negative for a miss.
  std::vector<double> slopes_;
  double value_ = 0;
  std::vector<double> entering_;
  std::vector<double> direction_;
};

}  // namespace mlv
