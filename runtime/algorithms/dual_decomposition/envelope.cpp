#include "runtime/algorithms/dual_decomposition/envelope.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

constexpr std::size_t max_points = 500;

LinearProgram with_budget(const BlockProgram& block) {
  LinearProgram program = block.program;
  if (!block.budget.terms.empty()) program.add_row(block.budget);
  return program;
}

}  // namespace

Envelope::Envelope(const BlockProgram& block, const Stop& stop) : block_(block), solver_(with_budget(block), stop) {
  for (const double cost : block.program.cost) largest_cost_ = std::max(largest_cost_, std::abs(cost));
  reach_ = largest_cost_;
}

void Envelope::remember(std::span<const double> values) {
  const double cost = std::inner_product(values.begin(), values.end(), block_.program.cost.begin(), 0.0);
  largest_cost_ = std::max(largest_cost_, std::abs(cost));
  live_.push_back(static_cast<int>(points_.size()));
  points_.push_back({{values.begin(), values.end()}, cost, calls_});
}

const MilpResult& Envelope::solve(std::span<const Interval> bounds) {
  for (int column = 0; column < std::ssize(bounds); ++column) solver_.set_bounds(column, bounds[column]);
  solver_.set_costs(block_.program.cost);
  const MilpResult& result = solver_.solve();
  if (result.status == MilpStatus::optimal) remember(result.point);
  return result;
}

void Envelope::select_live() {
  if (points_.size() > max_points) {
    std::ranges::stable_sort(points_, std::greater(), &Known::last_used);
    points_.resize(max_points / 2);
  }
  live_.clear();
  const auto is_within = [](Interval bounds, double value) { return distance_outside(bounds, value) == 0; };
  for (int id = 0; id < std::ssize(points_); ++id) {
    if (std::ranges::equal(bounds_.subspan(block_.size()), copies(id), is_within) &&
        std::ranges::equal(bounds_, points_[id].values, is_within))
      live_.push_back(id);
  }
}

/// The height at the target of the highest plane with these slopes under all points; infinite where there are none.
double Envelope::price(std::span<const double> slopes, double cost_weight) {
  std::vector<double> costs = block_.program.cost;
  for (double& cost : costs) cost *= cost_weight;
  std::ranges::transform(slopes, costs.begin() + block_.size(), std::negate());
  double known = infinity;
  for (const int id : live_) {
    const double worth = std::inner_product(slopes.begin(), slopes.end(), copies(id).begin(), 0.0);
    known = std::min(known, cost_weight * points_[id].cost - worth);
  }
  solver_.set_costs(costs);
  const MilpResult& result = solver_.solve({.cutoff = known - tolerance::near(known, tolerance::cancellation),
                                            .on_point = [&](double, auto values) { remember(values); }});
  if (result.status == MilpStatus::unbounded) throw numerically_undecided("whether a second stage is bounded");
  return std::inner_product(slopes.begin(), slopes.end(), target_.begin(), std::min(known, result.objective));
}

void Envelope::try_slopes(std::span<const double> slopes, double cost_weight, Support& support) {
  const double height = price(slopes, cost_weight);
  if (height <= support.height) return;
  support.height = height;
  support.slopes.assign(slopes.begin(), slopes.end());
}

/// Returns whether any known point improved the restricted master.
bool Envelope::mix_known(double cost_weight) {
  int pivots = 0;
  for (; pivots < 100 + 20 * std::ssize(target_); ++pivots) {
    std::pair<double, int> best{-infinity, 0};
    for (const int id : live_)
      best = std::max(best, {restricted_master_.gain(copies(id), cost_weight * points_[id].cost), id});
    if (!restricted_master_.improve(best.second, copies(best.second), cost_weight * points_[best.second].cost)) break;
  }
  return pivots > 0;
}

void Envelope::generate(std::span<const Interval> limits, double cost_weight, double slack, Support& support) {
  const int start = live_.back();
  restricted_master_.start(bounds_.subspan(block_.size()), target_, limits, start, copies(start),
                           cost_weight * points_[start].cost);
  mix_known(cost_weight);
  for (int round = 0; round < 200 + 100 * std::ssize(target_); ++round) {
    if (restricted_master_.value() - support.height <= slack + tolerance::near(support.height, tolerance::convergence))
      break;
    try_slopes(restricted_master_.slopes(), cost_weight, support);
    if (!mix_known(cost_weight)) break;
  }
  restricted_master_.for_each_point([&](int id, double /*weight*/) { points_[id].last_used = calls_; });
}

void Envelope::raise(std::span<const Interval> bounds, std::span<const double> target, double slack, Support& support) {
  ++calls_;
  bounds_ = bounds;
  target_ = target;
  select_live();
  for (int column = 0; column < std::ssize(bounds); ++column) solver_.set_bounds(column, bounds[column]);
  if (live_.empty() || support.height == -infinity) support.height = price(support.slopes, 1);
  if (live_.empty()) {
    support.kind = Support::Kind::empty;
    return;
  }
  if (!last_slopes_.empty()) try_slopes(last_slopes_, 1, support);
  bool is_inside = true;
  for (int step = 0;; ++step) {
    generate(limits_around(support.slopes), 1, slack, support);
    if (!restricted_master_.misses() || !is_inside || reach_ > threshold::furthest_reach * largest_cost_) break;
    reach_ *= 4;
    // A target that is still missed may lie outside the block's points altogether.
    if (step != 2) continue;
    if (separate(support)) return;
    is_inside = !restricted_master_.misses();
  }
  reach_ = std::clamp(reach_ / 2, threshold::least_reach * largest_cost_, 10 * largest_cost_);
  last_slopes_ = support.slopes;
}

std::vector<Interval> Envelope::limits_around(std::span<const double> slopes) const {
  std::vector<Interval> limits;
  for (int copy = block_.size(); const double slope : slopes) {
    const double width = block_.program.upper[copy] - block_.program.lower[copy];
    const double radius = reach_ / (width > 0 ? width : 1);
    limits.push_back({slope - radius, slope + radius});
    ++copy;
  }
  return limits;
}

/// Returns whether a plane parts the target from all points by more than the leeway, and makes that the support.
bool Envelope::separate(Support& support) {
  std::vector<Interval> limits;
  for (const double tender : target_)
    limits.push_back({-1 / tolerance::near(tender, 1), 1 / tolerance::near(tender, 1)});
  Support distance{Support::Kind::feasibility, 0, std::vector<double>(target_.size())};
  generate(limits, 0, 0, distance);
  if (distance.height <= leeway(0)) return false;
  support = std::move(distance);
  reach_ = std::min(reach_, largest_cost_);
  return true;
}

}  // namespace mlv
