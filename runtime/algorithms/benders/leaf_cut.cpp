#include "runtime/algorithms/benders/leaf_cut.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/clean_cut.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// How far a function falls below another over a way on which it is so much less steep.
double loss(double slope_gap, double way) { return slope_gap > tolerance::drop ? slope_gap * way : 0; }

}  // namespace

Constraint cut_from(const Problem& problem, const Affine& function, int cost_column) {
  Constraint cut{.terms = sparse(function.slopes), .upper = -function.constant};
  clean_cut(cut, std::max(cost_column >= 0 ? 1 : 0.0, std::abs(function.constant)), [&](int column) {
    return Interval{problem.variables[column].lower, problem.variables[column].upper};
  });
  if (cost_column >= 0) cut.terms.push_back({cost_column, -1});
  return cut;
}

std::optional<Affine> below_all(std::span<const Affine> functions, std::span<const Interval> box,
                                std::span<const double> point) {
  std::vector<double> heights;
  for (const Affine& function : functions) heights.push_back(function.at(point));
  Affine result = functions[std::ranges::min_element(heights) - heights.begin()];
  const auto pay_for = [&](std::size_t column) {
    for (std::size_t k = 0; k < functions.size(); ++k) {
      const double gap = result.slopes[column] - functions[k].slopes[column];
      heights[k] -= loss(gap, box[column].upper - point[column]) + loss(-gap, point[column] - box[column].lower);
    }
  };
  const auto is_inside = [&](std::size_t column) {
    return box[column].lower < point[column] && point[column] < box[column].upper;
  };
  for (std::size_t column = 0; column < box.size(); ++column) {
    if (is_inside(column)) pay_for(column);
  }
  const double value = std::ranges::min(heights);
  if (value == -infinity) return std::nullopt;
  // Each column at a bound is lifted in turn, as far as the heights that the functions have left allow.
  for (std::size_t column = 0; column < box.size(); ++column) {
    const double width = box[column].upper - box[column].lower;
    if (is_inside(column) || width == 0) continue;
    const double way = point[column] <= box[column].lower ? 1 : -1;
    double rise = infinity;
    for (std::size_t k = 0; k < functions.size(); ++k)
      rise = std::min(rise, way * functions[k].slopes[column] + std::max(heights[k] - value, 0.0) / width);
    result.slopes[column] = way * rise;
    pay_for(column);
  }
  result.constant += value - result.at(point);
  return result;
}

std::optional<Affine> leaf_cut(const DualTree::Refinement& refinement, const SecondStage& stage,
                               std::span<const Interval> box, std::span<const double> point) {
  const bool is_feasible = refinement.value < infinity;
  const double target = is_feasible ? refinement.value : 1;
  std::vector<Affine> leaves;
  for (const DualTree::Cover& cover : refinement.covers) {
    if (is_feasible && cover.bound == nullptr) return std::nullopt;
    Affine& leaf =
        leaves.emplace_back(is_feasible ? cover.bound->in(stage) : Affine{0, std::vector<double>(point.size())});
    if (cover.ray == nullptr) continue;
    const Affine ray = cover.ray->in(stage);
    if (ray.at(point) <= 0) return std::nullopt;
    leaf.add(ray, std::max(0.0, target - leaf.at(point)) / ray.at(point));
  }
  std::optional<Affine> cut = below_all(leaves, box, point);
  const auto is_steep = [&](double slope) {
    return std::abs(slope) > tolerance::max_dynamism * std::max(1.0, std::abs(target));
  };
  return cut && std::ranges::none_of(cut->slopes, is_steep) ? cut : std::nullopt;
}

}  // namespace mlv
