#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/algorithms/dual_decomposition/block.hpp"
#include "runtime/algorithms/dual_decomposition/listing.hpp"
#include "runtime/algorithms/dual_decomposition/restricted_master.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

class ListedBlock final : public BlockSolver {
 public:
  ListedBlock(const BlockProgram& block, std::vector<ListedDecision> decisions)
      : block_(block),
        size_(static_cast<int>(block.tenders.size())),
        decisions_(std::move(decisions)),
        box_(size_),
        target_(size_),
        corner_(size_) {
    if (!decisions_.empty()) spread_ = std::max(1.0, decisions_.back().cost - decisions_.front().cost);
    for (int copy = block.size(); copy < block.program.columns(); ++copy) {
      const double width = block.program.upper[copy] - block.program.lower[copy];
      const double steepest = spread_ / (threshold::steepest_share * (width > 0 ? width : 1));
      slope_limits_.push_back({-steepest, steepest});
    }
  }

  double least_cost() override { return decisions_.empty() ? infinity : decisions_.front().cost; }

  const Support& support(const Region& region, double /*slack*/) override {
    bool has_new_box = !has_box_;
    bool has_new_target = false;
    for (int k = 0; k < size_; ++k) {
      has_new_box |= std::exchange(box_[k], region.box[block_.tenders[k]]) != region.box[block_.tenders[k]];
      has_new_target |= std::exchange(target_[k], region.target[block_.tenders[k]]) != region.target[block_.tenders[k]];
    }
    if (has_new_box) select_live();
    if (has_new_box || has_new_target) compute_support();
    return support_;
  }

  double evaluate(std::span<const double> tenders) override {
    for (int k = 0; k < size_; ++k) corner_[k] = tenders[block_.tenders[k]];
    for (const ListedDecision& decision : decisions_) {
      if (!contains(decision.allowed, corner_)) continue;
      chosen_ = &decision;
      return decision.cost;
    }
    return infinity;
  }

  [[nodiscard]] std::span<const double> decision() const override { return chosen_->values; }

  void propose(std::vector<Proposal>& proposals) override {
    if (at_target_ == 0) return;
    const double optimum = at_target_ < live() ? live_costs_[at_target_] : live_costs_.back() + spread_;
    const double gap = std::max(optimum - support_.height, at_target_ < live() ? 0 : spread_);
    if (gap <= tolerance::near(optimum, tolerance::lp_noise)) return;
    const std::size_t first = proposals.size();
    const auto blame = [&](int index, double weight) {
      for (int k = 0; k < size_ && index < at_target_; ++k) {
        const double distance = distance_outside(allowed(index)[k], target_[k]);
        if (distance == 0) continue;
        const double share = weight * distance / (box_[k].upper - box_[k].lower);
        proposals.push_back(jump_proposal(block_.tenders[k], block_.program.integer[block_.size() + k] != 0,
                                          allowed(index)[k], target_[k], share));
      }
    };
    restricted_master_.for_each_point(blame);
    if (proposals.size() == first) blame(0, 1);
    double total = 0;
    for (const Proposal& proposal : std::span(proposals).subspan(first)) total += proposal.score;
    for (Proposal& proposal : std::span(proposals).subspan(first)) proposal.score *= gap / total;
  }

 private:
  [[nodiscard]] int live() const { return static_cast<int>(live_costs_.size()); }
  [[nodiscard]] std::span<const Interval> allowed(int index) const {
    return std::span(live_boxes_).subspan(static_cast<std::size_t>(index) * size_, size_);
  }

  [[nodiscard]] static bool contains(std::span<const Interval> box, std::span<const double> point) {
    return std::ranges::equal(box, point, [](Interval side, double at) { return distance_outside(side, at) == 0; });
  }

  /// Clips the decisions to the box, up to the first that is feasible all over it.
  void select_live() {
    has_box_ = true;
    live_costs_.clear();
    live_boxes_.clear();
    for (const ListedDecision& decision : decisions_) {
      const auto meets = [](Interval a, Interval b) {
        return a.lower <= b.upper + leeway(b.upper) && a.upper >= b.lower - leeway(b.lower);
      };
      if (!std::ranges::equal(decision.allowed, box_, meets)) continue;
      live_costs_.push_back(decision.cost);
      for (int k = 0; k < size_; ++k) {
        live_boxes_.push_back({std::clamp(decision.allowed[k].lower, box_[k].lower, box_[k].upper),
                               std::clamp(decision.allowed[k].upper, box_[k].lower, box_[k].upper)});
      }
      if (std::ranges::equal(allowed(live() - 1), box_)) return;
    }
  }

  /// The height at the target of the highest plane with these slopes under all decisions, and one that it touches.
  [[nodiscard]] std::pair<double, int> price(std::span<const double> slopes) const {
    std::pair<double, int> best{infinity, 0};
    const Interval* side = live_boxes_.data();
    for (int index = 0; index < live(); ++index) {
      double height = live_costs_[index];
      for (int k = 0; k < size_; ++k, ++side)
        height -= std::max(slopes[k] * (side->lower - target_[k]), slopes[k] * (side->upper - target_[k]));
      if (height < best.first) best = {height, index};
    }
    return best;
  }

  void compute_support() {
    support_.kind = live() == 0 ? Support::Kind::empty : Support::Kind::cost;
    support_.slopes.assign(size_, 0);
    if (live() == 0) return;
    at_target_ = 0;
    while (at_target_ < live() && !contains(allowed(at_target_), target_)) ++at_target_;
    support_.height = live_costs_.front();
    if (at_target_ == 0) return;
    const int start = std::min(at_target_, live() - 1);
    for (int k = 0; k < size_; ++k) corner_[k] = allowed(start)[k].lower;
    restricted_master_.start(box_, target_, slope_limits_, start, corner_, live_costs_[start]);
    for (int pivots = 0;; ++pivots) {
      const auto [height, index] = price(restricted_master_.slopes());
      const bool is_last = pivots == 20 * size_;
      for (int k = 0; k < size_; ++k)
        corner_[k] = restricted_master_.slopes()[k] > 0 ? allowed(index)[k].upper : allowed(index)[k].lower;
      if (!is_last && restricted_master_.improve(index, corner_, live_costs_[index])) continue;
      if (height <= support_.height) return;
      support_.height = height;
      std::ranges::copy(restricted_master_.slopes(), support_.slopes.begin());
      return;
    }
  }

  const BlockProgram& block_;
  int size_;
  std::vector<ListedDecision> decisions_;
  double spread_ = 1;
  std::vector<Interval> slope_limits_;

  bool has_box_ = false;
  std::vector<Interval> box_;
  std::vector<double> live_costs_;
  std::vector<Interval> live_boxes_;

  std::vector<double> target_;
  int at_target_ = 0;  ///< The first live decision that is feasible at the target.
  RestrictedMaster restricted_master_;
  Support support_;
  std::vector<double> corner_;
  const ListedDecision* chosen_ = nullptr;
};

}  // namespace

std::unique_ptr<BlockSolver> make_listed_block(const BlockProgram& block) {
  std::optional<std::vector<ListedDecision>> decisions = list_decisions(block);
  return decisions ? std::make_unique<ListedBlock>(block, std::move(*decisions)) : nullptr;
}

}  // namespace mlv
