#include "runtime/second_stage/dual_tree.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

/// Where an integer column has no bound, one refinement may add so many branches.
constexpr long longest_open_search = 20'000;

double side_of(Interval bounds, double weight) { return weight > 0 ? bounds.lower : bounds.upper; }

bool is_below(double value, double other) { return value < other - tolerance::near(other, tolerance::objective); }

}  // namespace

double DualPiece::at(std::span<const Interval> rows) const {
  double value = constant;
  for (const auto& [row, dual] : duals) value += dual * side_of(rows[row], dual);
  return value;
}

Affine DualPiece::in(const SecondStage& stage) const {
  Affine affine{constant, std::vector<double>(stage.first_stage_size())};
  for (const auto& [row, dual] : duals) {
    affine.constant += dual * side_of({stage.program.rows[row].lower, stage.program.rows[row].upper}, dual);
  }
  affine.carry_over(duals, stage.linking);
  return affine;
}

struct DualTree::Open {
  Cover cover;
  std::shared_ptr<const std::vector<double>> optimum;  ///< Of the branch's LP, where that is known.

  /// Orders a heap: the lowest first, and the newest among equals.
  bool operator<(const Open& other) const {
    return cover.value != other.cover.value ? cover.value > other.cover.value : cover.branch < other.cover.branch;
  }
};

DualTree::DualTree(const LinearProgram& program, const Stop& stop)
    : stop_(stop), lp_(program, stop), least_duals_(least_duals(program)) {
  for (int column = 0; column < program.columns(); ++column) {
    if (program.integer[column] != 0) integers_.push_back(column);
    root_bounds_.push_back(lp_.bounds(column));
  }
}

void DualTree::take_in_pieces(std::span<const Interval> rows, Cover& cover) const {
  for (const DualPiece& piece : branches_[cover.branch].pieces) {
    if (cover.ray != nullptr) return;
    const double value = piece.at(rows);
    // Rays are scaled to a largest dual of 1, so their values are in the units of a row.
    if (piece.is_ray && value > tolerance::primal_feasibility * (1 + std::abs(piece.constant))) {
      cover.ray = &piece;
      cover.value = infinity;
    } else if (!piece.is_ray && value > cover.value) {
      cover.bound = &piece;
      cover.value = value;
    }
  }
}

DualTree::Cover DualTree::cover(std::span<const Interval> rows, int branch) const {
  Cover found{branch};
  for (; found.branch >= 0; found.branch = branches_[found.branch].parent) take_in_pieces(rows, found);
  found.branch = branch;
  return found;
}

DualPiece DualTree::piece_from(std::span<const double> weights, bool is_ray) const {
  if (weights.empty()) return {.constant = 1, .is_ray = true};  // The bounds of a column cross.
  double largest = 0;
  for (const double dual : weights.subspan(lp_.columns())) largest = std::max(largest, std::abs(dual));
  const double scale = is_ray && largest > 0 ? 1 / largest : 1;
  DualPiece piece{.is_ray = is_ray};
  for (int variable = 0; variable < lp_.variables(); ++variable) {
    const double weight = scale * weights[variable];
    const double side = side_of(lp_.bounds(variable), weight);
    if (std::isinf(side) || weight == 0) continue;  // Such a weight is a rounding error.
    const int row = variable - lp_.columns();
    if (row < 0 || std::abs(weights[variable]) < std::max(tolerance::drop * largest, is_ray ? 0 : least_duals_[row])) {
      piece.constant += weight * side;
    } else {
      piece.duals.push_back({row, weight});
    }
  }
  return piece;
}

/// Solves the LP of the cover's branch, and keeps its piece where that says more than the path's.
void DualTree::solve(std::span<const Interval> rows, Cover& cover) {
  bounds_ = root_bounds_;
  for (int branch = cover.branch; branch > 0; branch = branches_[branch].parent) {
    const auto [lower, upper] = branches_[branch].bounds;
    Interval& known = bounds_[branches_[branch].column];
    known = {std::max(known.lower, lower), std::min(known.upper, upper)};
  }
  for (const int column : integers_) lp_.set_bounds(column, bounds_[column]);
  for (int row = 0; row < lp_.rows(); ++row) lp_.set_bounds(lp_.columns() + row, rows[row]);
  const LpStatus status = lp_.solve();
  if (status == LpStatus::unbounded) throw numerically_undecided("whether the second stage is bounded");
  std::deque<DualPiece>& pieces = branches_[cover.branch].pieces;
  if (status == LpStatus::infeasible) {
    cover.ray = &pieces.emplace_back(piece_from(lp_.infeasibility_proof(), true));
    cover.value = infinity;
  } else if (lp_.objective() > cover.value + tolerance::near(cover.value, tolerance::lp_noise)) {
    DualPiece& piece = pieces.emplace_back(piece_from(lp_.reduced_costs(), false));
    piece.constant += lp_.objective() - piece.at(rows);
    cover.bound = &piece;
    cover.value = lp_.objective();
  }
}

DualTree::Cover DualTree::relax(std::span<const Interval> rows, int branch) {
  Cover found = cover(rows, branch);
  if (found.ray == nullptr) solve(rows, found);
  return found;
}

const DualPiece& DualTree::any_bound(std::span<const Interval> rows) {
  const std::deque<DualPiece>& pieces = branches_.front().pieces;
  if (const auto known = std::ranges::find(pieces, false, &DualPiece::is_ray); known != pieces.end()) return *known;
  // The LP has an optimum at any right-hand side that passes through a point within the bounds.
  std::vector<Interval> through(rows.begin(), rows.end());
  for (int row = 0; row < lp_.rows(); ++row) {
    double activity = 0;
    for (const auto& [column, coefficient] : lp_.terms(row))
      activity += coefficient * std::min(std::max(0.0, root_bounds_[column].lower), root_bounds_[column].upper);
    if (through[row].lower > -infinity) through[row].lower = activity;
    if (through[row].upper < infinity) through[row].upper = activity;
  }
  const Cover found = relax(through, 0);
  return found.bound != nullptr ? *found.bound
                                : branches_.front().pieces.emplace_back();  // Then no decision is feasible.
}

int DualTree::most_fractional(std::span<const double> point) const {
  int best = -1;
  double widest = tolerance::strict_integrality;
  for (const int column : integers_) {
    const double distance = std::abs(point[column] - std::rint(point[column]));
    if (distance > widest) std::tie(widest, best) = std::pair(distance, column);
  }
  return best;
}

void DualTree::split(int branch, int column, double value) {
  branches_[branch].first_child = static_cast<int>(branches_.size());
  branches_.push_back({branch, column, {-infinity, std::floor(value)}});
  branches_.push_back({branch, column, {std::ceil(value), infinity}});
}

DualTree::Refinement DualTree::refine(std::span<const Interval> rows, int branch) {
  const long size_before = std::ssize(branches_);
  Refinement result;
  std::vector<Open> heap{{cover(rows, branch)}};
  const auto push = [&](Open open) {
    heap.push_back(std::move(open));
    std::push_heap(heap.begin(), heap.end());
  };
  while (!heap.empty() && is_below(heap.front().cover.value, result.value)) {
    stop_.check();
    std::pop_heap(heap.begin(), heap.end());
    Open open = std::move(heap.back());
    heap.pop_back();
    // An inner branch is solved too: where that settles it, its whole subtree is spared.
    if (!open.optimum) {
      solve(rows, open.cover);
      open.optimum = std::make_shared<const std::vector<double>>(lp_.point().begin(), lp_.point().end());
      if (open.cover.ray != nullptr || most_fractional(*open.optimum) >= 0) {
        push(std::move(open));
        continue;
      }
    }
    const std::vector<double>& point = *open.optimum;
    const int column = most_fractional(point);
    if (column < 0) {
      if (open.cover.value < result.value) std::tie(result.value, result.decision) = std::pair(open.cover.value, point);
      result.covers.push_back(open.cover);
      continue;
    }
    if (std::ssize(branches_) - size_before > longest_open_search &&
        std::isinf(root_bounds_[column].upper - root_bounds_[column].lower))
      throw endless_search("an integer variable of the second stage");
    if (branches_[open.cover.branch].first_child < 0) split(open.cover.branch, column, point[column]);
    for (const int side : {0, 1}) {
      Open child = open;
      child.cover.branch = branches_[open.cover.branch].first_child + side;
      const Branch& step = branches_[child.cover.branch];
      if (point[step.column] < step.bounds.lower - tolerance::primal_feasibility ||
          point[step.column] > step.bounds.upper + tolerance::primal_feasibility)
        child.optimum.reset();
      take_in_pieces(rows, child.cover);
      push(std::move(child));
    }
  }
  for (const Open& open : heap) result.covers.push_back(open.cover);
  for (const int column : result.decision.empty() ? std::vector<int>{} : integers_)
    result.decision[column] = std::rint(result.decision[column]);
  return result;
}

}  // namespace mlv
