#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/algorithms/dual_decomposition/envelope.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

/// A continuous tender is split away from a jump only while it has this share of its range left, which keeps the tree
/// finite. After that, the block's own integer columns are.
constexpr double narrowest_share = 0.02;

class SearchedBlock final : public BlockSolver {
 public:
  SearchedBlock(const BlockProgram& block, int index, const Stop& stop)
      : block_(block), index_(index), relaxation_(block.program, stop), envelope_(block, stop) {
    for (int column = 0; column < block.size(); ++column) {
      if (block.program.integer[column] != 0) integers_.push_back(column);
    }
  }

  double least_cost() override { return envelope_.solve(root_bounds()).objective; }

  const Support& support(const Region& region, double slack) override {
    std::vector<Interval> bounds = root_bounds();
    std::vector<double> target;
    for (const int tender : block_.tenders) {
      bounds[block_.size() + target.size()] = region.box[tender];
      target.push_back(region.target[tender]);
    }
    for (const auto& [block, column, allowed] : region.restrictions) {
      if (block != index_) continue;
      bounds[column] = {std::max(bounds[column].lower, allowed.lower), std::min(bounds[column].upper, allowed.upper)};
    }
    if (bounds == bounds_ && target == target_ && slack >= slack_) return support_;
    bounds_ = std::move(bounds);
    target_ = std::move(target);
    slack_ = slack;
    is_mixed_ = !settle_by_relaxation();
    if (is_mixed_) envelope_.raise(bounds_, target_, slack, support_);
    if (is_mixed_ && support_.kind == Support::Kind::cost) average_combination();
    return support_;
  }

  double evaluate(std::span<const double> tenders) override {
    std::vector<Interval> bounds = root_bounds();
    std::vector<double> copies;
    for (const int tender : block_.tenders) {
      bounds[block_.size() + copies.size()] = {tenders[tender], tenders[tender]};
      copies.push_back(tenders[tender]);
    }
    if (bounds != evaluated_) {
      const MilpResult& result = envelope_.solve(bounds);
      evaluated_ = std::move(bounds);
      optimum_ = result.objective;
      decision_ = result.point;
    }
    adopt_average(copies);
    return optimum_;
  }

  [[nodiscard]] std::span<const double> decision() const override { return std::span(decision_).first(block_.size()); }

  void propose(std::vector<Proposal>& proposals) override {
    const double gap = optimum_ < infinity ? optimum_ - support_.height : tolerance::near(support_.height, 1);
    if (!is_mixed_ || gap <= tolerance::near(support_.height, tolerance::convergence)) return;
    const std::optional<Proposal> on_column = column_proposal();
    std::vector<Proposal> found = tender_proposals(on_column.has_value());
    double total = 0;
    for (const Proposal& proposal : found) total += proposal.score;
    for (Proposal& proposal : found) {
      proposal.score *= gap / total;
      proposals.push_back(proposal);
    }
    // A split away from any jump may leave the gap as it is, so a branch on the block itself competes with it.
    const auto is_closed = [](const Proposal& proposal) { return proposal.kind == Proposal::Kind::closed; };
    if (!on_column || !std::ranges::all_of(found, is_closed)) return;
    proposals.push_back(*on_column);
    proposals.back().score = gap;
  }

 private:
  [[nodiscard]] std::vector<Interval> root_bounds() const {
    std::vector<Interval> bounds(block_.program.columns());
    for (std::size_t column = 0; column < bounds.size(); ++column)
      bounds[column] = {block_.program.lower[column], block_.program.upper[column]};
    return bounds;
  }

  [[nodiscard]] bool is_integral(std::span<const double> values) const {
    return std::ranges::all_of(integers_, [&](int column) {
      return std::abs(values[column] - std::rint(values[column])) < tolerance::primal_feasibility;
    });
  }

  /// Sets the support to the Benders cut of the LP relaxation. Returns whether no better one is needed.
  bool settle_by_relaxation() {
    const int size = block_.size();
    for (int column = 0; column < relaxation_.columns(); ++column) {
      relaxation_.set_bounds(
          column, column < size ? bounds_[column] : Interval{target_[column - size], target_[column - size]});
    }
    average_.clear();
    const LpStatus status = relaxation_.solve();
    if (status == LpStatus::unbounded) throw numerically_undecided("whether a second stage is bounded");
    if (status == LpStatus::optimal) {
      const auto slopes = relaxation_.reduced_costs().subspan(size, target_.size());
      support_ = {Support::Kind::cost, relaxation_.objective(), {slopes.begin(), slopes.end()}};
      average_.assign(relaxation_.point().begin(), relaxation_.point().end());
      return is_integral(average_);
    }
    if (take_infeasibility_proof()) return true;
    support_ = {Support::Kind::cost, -infinity, std::vector<double>(target_.size())};
    return false;
  }

  /// Returns whether the proof parts the target from the feasible tenders by more than the leeway.
  bool take_infeasibility_proof() {
    const std::vector<double> weights = relaxation_.infeasibility_proof();
    if (weights.empty()) return false;
    double largest = 0;
    for (const double weight : weights) largest = std::max(largest, std::abs(weight));
    support_ = {Support::Kind::feasibility, 0, {}};
    for (int variable = 0; variable < relaxation_.variables(); ++variable) {
      const double end = weights[variable] > 0 ? relaxation_.lower()[variable] : relaxation_.upper()[variable];
      if (std::isfinite(end) || std::abs(weights[variable]) > tolerance::lp_noise * largest)
        support_.height += weights[variable] * end;
    }
    double margin = 0;
    for (int k = 0; k < std::ssize(target_); ++k) {
      support_.slopes.push_back(weights[block_.size() + k]);
      margin += std::abs(support_.slopes[k]) * leeway(target_[k]);
    }
    return margin > 0 && support_.height > margin;
  }

  void average_combination() {
    average_.assign(block_.program.columns(), 0);
    envelope_.for_each_point([&](std::span<const double> point, double weight) {
      for (std::size_t column = 0; column < point.size(); ++column) average_[column] += weight * point[column];
    });
  }

  /// Where the tenders lie on a jump, rounding may have put the solver on its wrong side. The support's own point then
  /// shows the right one.
  void adopt_average(std::span<const double> copies) {
    if (average_.empty()) return;
    std::vector<double> point = average_;
    for (const int column : integers_) point[column] = std::rint(point[column]);
    std::ranges::copy(copies, point.begin() + block_.size());
    const double cost = std::inner_product(point.begin(), point.end(), block_.program.cost.begin(), 0.0);
    const auto is_met = [&](const Constraint& row) {
      return holds(row.terms, {row.lower, row.upper}, point, 4 * tolerance::feasibility);
    };
    if (cost >= optimum_ - tolerance::near(cost, tolerance::safety_margin) ||
        !std::ranges::all_of(block_.program.rows, is_met))
      return;
    optimum_ = cost;
    decision_ = std::move(point);
  }

  /// The branch on the integer column on which the combination's points disagree most.
  [[nodiscard]] std::optional<Proposal> column_proposal() const {
    std::optional<Proposal> best;
    for (const int column : integers_) {
      const double nearest = std::rint(average_[column]);
      std::array<double, 2> weights{};
      envelope_.for_each_point([&](std::span<const double> point, double weight) {
        if (point[column] != nearest) weights[point[column] > nearest ? 1 : 0] += weight;
      });
      const double score = weights[0] + weights[1];
      if (score > (best ? best->score : 0))
        best = {index_, column, Proposal::Kind::between, nearest + (weights[1] > weights[0] ? 0.5 : -0.5), score};
    }
    return best;
  }

  /// What the rows without a continuous column of the block allow the tenders at a point.
  [[nodiscard]] std::vector<Interval> allowed_at(std::span<const double> point) const {
    std::vector<Interval> allowed(target_.size());
    const auto is_discrete = [&](const Term& term) {
      return term.column >= block_.size() || block_.program.integer[term.column] != 0;
    };
    for (const Constraint& row : block_.program.rows) {
      if (std::ranges::all_of(row.terms, is_discrete)) block_.narrow(row, point, allowed);
    }
    return allowed;
  }

  [[nodiscard]] std::vector<Proposal> tender_proposals(bool may_split_anywhere) const {
    std::vector<Proposal> found;
    envelope_.for_each_point([&](std::span<const double> point, double weight) {
      const std::vector<Interval> allowed = allowed_at(point);
      for (int k = 0; k < std::ssize(target_); ++k) {
        const int copy = block_.size() + k;
        const double width = bounds_[copy].upper - bounds_[copy].lower;
        const double away = point[copy] - target_[k];
        if (std::abs(away) <= leeway(target_[k]) || width == 0) continue;
        const double score = weight * std::abs(away) / width;
        const Proposal jump = jump_proposal(block_.tenders[k], false, allowed[k], target_[k], score);
        if (block_.program.integer[copy] != 0) {
          const double at = std::rint(target_[k]) + std::copysign(0.5, away);
          found.push_back({-1, block_.tenders[k], Proposal::Kind::between, at, score});
        } else if (distance_outside(allowed[k], target_[k]) > 0 && distance_outside(bounds_[copy], jump.at) == 0) {
          found.push_back(jump);
        } else if (may_split_anywhere &&
                   width > narrowest_share * (block_.program.upper[copy] - block_.program.lower[copy])) {
          const double at = std::clamp(target_[k], bounds_[copy].lower + width / 10, bounds_[copy].upper - width / 10);
          found.push_back({-1, block_.tenders[k], Proposal::Kind::closed, at, score});
        }
      }
    });
    return found;
  }

  const BlockProgram& block_;
  int index_;
  std::vector<int> integers_;
  LpSolver relaxation_;
  Envelope envelope_;

  // Of the last support.
  std::vector<Interval> bounds_;
  std::vector<double> target_;
  double slack_ = infinity;
  Support support_;
  bool is_mixed_ = false;
  std::vector<double> average_;  ///< The point, for all columns, that has the support's cost.

  // Of the last evaluation.
  std::vector<Interval> evaluated_;
  double optimum_ = infinity;
  std::vector<double> decision_;
};

}  // namespace

std::unique_ptr<BlockSolver> make_searched_block(const BlockProgram& block, int index, const Stop& stop) {
  return std::make_unique<SearchedBlock>(block, index, stop);
}

}  // namespace mlv
