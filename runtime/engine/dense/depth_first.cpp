#include "runtime/engine/dense/depth_first.hpp"

#include <cmath>

#include "runtime/engine/lattice.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

constexpr int reliability = 1;
constexpr long stack_numbers = 30'000'000;

}  // namespace

DepthFirst::DepthFirst(LpSolver& lp, std::span<const char> integer, const Stop& stop)
    : lp_(lp), integer_(integer), stop_(stop), brancher_(lp.columns()) {
  for (int column = 0; column < lp.columns(); ++column) {
    if (integer[column] != 0) integers_.push_back(column);
  }
}

void DepthFirst::tighten_cutoff() {
  if (!result_->found()) return;
  if (!step_) step_ = value_step(sparse(lp_.costs()), integer_);
  const double objective = result_->objective;
  const double within_gap = objective - tolerance::near(objective + limits_->offset, limits_->gap);
  cutoff_ = std::min({cutoff_, cutoff_below(objective, *step_), within_gap});
}

void DepthFirst::accept(double objective) {
  if (objective >= result_->objective || objective > limits_->cutoff) return;
  result_->objective = objective;
  result_->point = point_;
  if (limits_->on_point) limits_->on_point(objective, point_);
}

/// Takes the LP's optimum, which is integral within the tolerance, unless rounding it breaks a row or moves its cost.
bool DepthFirst::accept_rounded() {
  point_.assign(lp_.point().begin(), lp_.point().end());
  double shift = 0;
  double objective = lp_.objective();
  for (const int column : integers_) {
    const double move = std::rint(point_[column]) - point_[column];
    point_[column] = std::rint(point_[column]);
    objective += lp_.costs()[column] * move;
    if (lp_.lower()[column] < lp_.upper()[column]) shift = std::max(shift, std::abs(move));
  }
  if (shift > 1e-13) {
    if (objective > lp_.objective() + tolerance::near(objective, tolerance::objective)) return false;
    for (int row = 0; row < lp_.rows(); ++row) {
      if (!holds(lp_.terms(row), lp_.bounds(lp_.columns() + row), point_, tolerance::feasibility)) return false;
    }
  }
  objective = 0;
  for (int column = 0; column < lp_.columns(); ++column) objective += lp_.costs()[column] * point_[column];
  accept(objective);
  return true;
}

/// Moves from the LP's optimum into one child of a split. Returns whether that child is still of interest.
bool DepthFirst::enter(const Split& split, bool up) {
  const double bound = lp_.objective();
  if (++result_->nodes % 256 == 0) {
    stop_.check();
    if (limits_->on_progress) limits_->on_progress(std::min(bound, open_bound()), result_->nodes);
  }
  lp_.set_bounds(split.column, split.child(lp_.bounds(split.column), up));
  const LpStatus status = lp_.solve({cutoff_});
  if (status == LpStatus::unbounded) throw numerically_undecided("whether a subproblem is bounded");
  if (status == LpStatus::optimal) {
    brancher_.record(split, up, lp_.objective() - bound);
  } else if (cutoff_ < infinity) {
    brancher_.record(split, up, cutoff_ - bound);
  }
  return status == LpStatus::optimal;
}

/// Handles the node at whose optimum the LP stands. Returns whether the LP then stands at the optimum of a child.
bool DepthFirst::descend() {
  list_fractional(lp_.point(), integers_, tolerance::integrality, fractional_);
  if (fractional_.empty()) {
    if (accept_rounded()) {
      tighten_cutoff();
      return false;
    }
    list_fractional(lp_.point(), integers_, 1e-13, fractional_);
    std::erase_if(fractional_, [&](int column) { return lp_.lower()[column] == lp_.upper()[column]; });
  }
  if (cutoff_ < infinity) {
    const double room = cutoff_ - lp_.objective();
    for (const int column : integers_) {
      if (lp_.reduced_costs()[column] != 0) lp_.set_bounds(column, affordable_bounds(lp_, column, room));
    }
  }
  const Split split = brancher_.choose(lp_, fractional_, cutoff_, reliability);
  const bool up = split.rise[1] <= split.rise[0];
  if (split.rise[!up] < infinity) {
    if (depth_ == std::ssize(stack_)) stack_.emplace_back();
    Waiting& waiting = stack_[depth_++];
    lp_.save(waiting.parent);
    waiting.bound = lp_.objective();
    waiting.split = split;
    waiting.up = !up;
  }
  return enter(split, up);
}

/// Returns whether the LP then stands at the optimum of a node that was waiting.
bool DepthFirst::backtrack() {
  while (depth_ > 0) {
    const Waiting& waiting = stack_[--depth_];
    if (waiting.bound > cutoff_) continue;
    lp_.restore(waiting.parent);
    if (enter(waiting.split, waiting.up)) return true;
  }
  return false;
}

double DepthFirst::open_bound() const { return depth_ > 0 ? std::min(stack_.front().bound, cutoff_) : cutoff_; }

/// A column without bounds lets a dive go on and on, and each level holds a copy of the kernel's state.
long DepthFirst::depth_limit() const {
  const long side = std::count(lp_.basis().begin(), lp_.basis().begin() + lp_.columns(), Place::basic);
  return std::min(200 + 4 * std::ssize(integers_), stack_numbers / (2 * side * side + 8L * lp_.variables()));
}

void DepthFirst::search(const MilpLimits& limits, long nodes, MilpResult& result) {
  limits_ = &limits;
  result_ = &result;
  cutoff_ = limits.cutoff;
  depth_ = 0;
  tighten_cutoff();
  list_fractional(lp_.point(), integers_, tolerance::integrality, fractional_);
  const bool is_settled = fractional_.empty() && accept_rounded();
  bool open = !is_settled && lp_.objective() <= cutoff_;
  double bound = is_settled ? lp_.objective() : infinity;
  if (open) {
    lp_.save(root_);
    const long deepest = depth_limit();
    const long last_node = result.nodes + std::min(nodes, LONG_MAX - result.nodes);
    while (open && result.nodes < last_node && depth_ < deepest && result.objective > limits.good_enough) {
      open = descend() || backtrack();
    }
    if (open) bound = lp_.objective();
    lp_.restore(root_);
  }
  if (open || limits.gap > 0 || !result.found()) bound = std::min(bound, open_bound());
  result.bound = std::max(result.bound, std::min(bound, result.objective));
  result.status = open ? MilpStatus::unfinished : result.found() ? MilpStatus::optimal : MilpStatus::infeasible;
}

}  // namespace mlv
