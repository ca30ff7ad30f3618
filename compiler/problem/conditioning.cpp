#include "compiler/problem/conditioning.hpp"

#include <tuple>

#include "compiler/problem/natural_sizes.hpp"

namespace mlv {
namespace {

using presolve::Hull;
using presolve::Inequality;
using presolve::Range;

/// Beyond this, a value that counts as an integer can still make room for the row's smallest term.
constexpr double widest_big_m = 1e6;
/// Between any two terms of a row. Beyond it, the smaller is lost in the row's tolerance.
constexpr double widest_row = 1e8;
/// Beyond this, the tolerance for a follower's ties swallows a noticeable part of its smallest cost.
constexpr double widest_follower_costs = 1e5;
/// The same where its objective takes only whole values, whose differences that tolerance must merely not reach.
constexpr double widest_whole_costs = 1e7;
/// A limit that misses a whole step by less is met within the tolerance.
constexpr double least_rest = 1e-7;
/// A row whose terms are all below this is lost in the absolute part of the tolerances.
constexpr double least_row = 1e-6;

/// The least and the greatest of some terms, as they are written and at their natural sizes.
class Extremes {
 public:
  void add(int column, double coefficient, double size, bool is_integer) {
    if (coefficient == 0) return;
    written_.add(coefficient);
    const double term = coefficient * size;
    if (term < natural_.low) small_ = column;
    if (term > natural_.high) large_ = column;
    if (is_integer && term > big_m_) std::tie(big_m_, switch_) = std::pair(term, column);
    natural_.add(term);
  }

  /// In  1e10 * z <= 1e10 - 0.001,  the small term is what the limit lacks to a whole step.
  void add_limit(double limit) {
    const double rest = big_m_ > 0 && std::isfinite(limit) ? std::abs(std::remainder(limit, big_m_)) : 0;
    if (rest < least_rest || rest >= natural_.low) return;
    natural_.low = rest;
    small_ = -1;
  }

  [[nodiscard]] Range natural() const { return natural_; }
  /// Where either reading makes them alike, the other is a matter of units.
  [[nodiscard]] std::optional<Disparity> beyond(double widest, int row = -1) const {
    const double ratio = std::min(written_.high / written_.low, natural_.high / natural_.low);
    return ratio > widest ? std::optional(Disparity{row, large_, small_, ratio}) : std::nullopt;
  }
  [[nodiscard]] std::optional<Disparity> in_row(int row) const {
    if (natural_.high > 0 && natural_.high < least_row) return Disparity{row, -1, small_, 1 / natural_.high};
    const double ratio = big_m_ / natural_.low;
    return ratio > widest_big_m ? Disparity{row, switch_, small_, ratio} : beyond(widest_row, row);
  }

 private:
  Range written_;
  Range natural_;
  double big_m_ = 0;
  int small_ = 0;
  int large_ = 0;
  int switch_ = 0;
};

}  // namespace

Conditioning conditioning_of(const Problem& problem, const Checkpoint& checkpoint) {
  const Hull hull = presolve::hull_of(problem, checkpoint);
  Conditioning found{presolve::natural_sizes(problem, hull)};
  const auto add = [&](Extremes& extremes, int column, Range coefficient) {
    extremes.add(column, coefficient.magnitude(), found.sizes[column], problem.variables[column].integer);
  };
  for (const Inequality& side : hull.inequalities) {
    checkpoint.at_step(side.row);
    Extremes all;
    Extremes own;
    for (const auto& [column, coefficient] : side.terms) {
      add(all, column, coefficient);
      if (!problem.is_first_stage(column)) add(own, column, coefficient);
    }
    for (Extremes* extremes : {&all, &own}) extremes->add_limit(side.limit.low);
    const std::optional<Disparity> disparity = all.in_row(side.row);
    if (disparity && (!found.row || disparity->ratio > found.row->ratio)) found.row = disparity;
    if (side.condition && !found.conditional_row) found.conditional_row = side.row;
    found.is_second_stage_wide |=
        own.in_row(side.row) || (side.condition && !problem.is_first_stage(side.condition->column));
  }
  Extremes follower;
  Extremes leader;
  bool is_whole = true;
  for (int column = 0; column < problem.size(); ++column) {
    add(leader, column, hull.leader_cost[column]);
    if (problem.is_first_stage(column)) continue;
    const auto [low, high] = hull.follower_cost[column];
    add(follower, column, {low, high});
    is_whole &= low == high && (low == 0 || (low == std::rint(low) && problem.variables[column].integer));
  }
  if (problem.deciders != Deciders::one)
    found.follower_costs = follower.beyond(is_whole ? widest_whole_costs : widest_follower_costs);
  found.is_second_stage_wide |= found.follower_costs || follower.beyond(widest_row);
  if (leader.natural().high > 1) {
    found.least_cost = std::max(1.0, leader.natural().low);
    found.greatest_cost = leader.natural().high;
  }
  return found;
}

}  // namespace mlv
