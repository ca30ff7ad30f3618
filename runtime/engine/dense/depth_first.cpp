#include "runtime/engine/dense/depth_first.hpp"

#include <cmath>
#include <numeric>

#include "runtime/engine/dense/enumeration.hpp"
#include "runtime/engine/lattice.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {

DepthFirst::DepthFirst(LpSolver& lp, std::span<const char> integer, const Stop& stop)
    : lp_(lp), integer_(integer), stop_(stop), brancher_(lp.columns()) {
  for (int column = 0; column < lp.columns(); ++column) {
    if (integer[column] != 0) integers_.push_back(column);
  }
}

double DepthFirst::step_now() {
  if (!step_) step_.emplace(lp_, integer_);
  return step_->at_bounds_of(lp_);
}

/// The greatest value that is still of interest.
double DepthFirst::cutoff_now() {
  const double step = result_->found() || limits_->cutoff < infinity ? step_now() : 0;
  double cutoff = limits_->cutoff;
  if (step > 0 && cutoff < infinity)
    cutoff = std::min(cutoff, cutoff_below(on_lattice({-infinity, cutoff}, step).upper + step, step));
  if (!result_->found()) return cutoff;
  const double objective = result_->objective;
  const double within_gap = objective - tolerance::near(objective + limits_->offset, limits_->gap);
  return std::min({cutoff, cutoff_below(objective, step), within_gap});
}

void DepthFirst::tighten_cutoff() { cutoff_ = std::min(cutoff_, cutoff_now()); }

bool DepthFirst::is_feasible(std::span<const double> point) const {
  for (int row = 0; row < lp_.rows(); ++row) {
    if (!holds(lp_.terms(row), lp_.bounds(lp_.columns() + row), point, tolerance::feasibility)) return false;
  }
  return true;
}

void DepthFirst::accept() {
  const double objective = std::inner_product(point_.begin(), point_.end(), lp_.costs().begin(), 0.0);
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
  if (shift > tolerance::drop) {
    if (objective > lp_.objective() + tolerance::near(objective, tolerance::objective)) return false;
    if (!is_feasible(point_)) return false;
  }
  accept();
  return true;
}

/// Moves from the LP's optimum into one child of a split. Returns whether that child is still of interest.
bool DepthFirst::enter(const Split& split, bool up) {
  const double bound = lp_.objective();
  if (++result_->nodes % 256 == 0) {
    stop_.check();
    if (limits_->on_progress)
      limits_->on_progress(std::max(result_->bound, std::min(bound, open_bound())), result_->nodes);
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
    list_fractional(lp_.point(), integers_, tolerance::drop, fractional_);
    std::erase_if(fractional_, [&](int column) { return lp_.lower()[column] == lp_.upper()[column]; });
  }
  if (cutoff_ < infinity) {
    const double room = cutoff_ - lp_.objective();
    for (const int column : integers_) {
      if (lp_.reduced_costs()[column] != 0) lp_.set_bounds(column, affordable_bounds(lp_, column, room));
    }
  }
  const Split split = brancher_.choose(lp_, fractional_, cutoff_, threshold::dive_reliability);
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
  return std::min(threshold::dive_depth + threshold::dive_depth_of_column * std::ssize(integers_),
                  threshold::dive_stack_numbers / (2 * root_.numbers() + 1));
}

/// Takes a point of the enumeration, with the best values for its continuous columns.
void DepthFirst::complete(std::span<const double> point) {
  point_.assign(point.begin(), point.end());
  if (std::ssize(integers_) < lp_.columns()) {
    for (const int column : integers_) lp_.set_bounds(column, {point[column], point[column]});
    const bool has_values = lp_.solve({cutoff_now()}) == LpStatus::optimal;
    for (int column = 0; has_values && column < lp_.columns(); ++column) {
      if (integer_[column] == 0) point_[column] = lp_.point()[column];
    }
    lp_.restore(root_);
    if (!has_values) return;
  }
  if (is_feasible(point_)) accept();
}

/// As `explore`, by enumeration, for as long as `effort` lasts.
bool DepthFirst::enumerate(double ceiling, long& effort) {
  const long setup = threshold::enumeration_setup * lp_.variables();
  while (effort > 0 && result_->objective > limits_->good_enough) {
    stop_.check();
    const double cutoff = std::min(ceiling, cutoff_now());
    if (cutoff < lowest_value()) break;
    effort -= setup;
    Enumeration enumeration(lp_, integer_, cutoff);
    if (!enumeration.applies()) return false;
    const bool is_whole = enumeration.run(effort, [&](std::span<const double> point) {
      effort -= threshold::enumeration_point * lp_.variables();
      complete(point);
      return cutoff_now() >= cutoff;
    });
    if (is_whole) break;
  }
  if (effort <= 0 || result_->objective <= limits_->good_enough) return false;
  result_->bound = std::max(result_->bound, std::min(ceiling, cutoff_now()));
  return true;
}

/// The least value that a point may still have.
double DepthFirst::lowest_value() {
  const double step = step_now();
  const double bound = result_->bound - tolerance::near(result_->bound, tolerance::safety_margin);
  return step > 0 ? on_lattice({bound, infinity}, step).lower : result_->bound;
}

/// Has `search` look under higher and higher ceilings, for as long as it comes to its end. Returns whether that settled
/// the problem.
bool DepthFirst::raise_ceiling(const std::function<bool(double)>& search) {
  const double step = step_now();
  while (true) {
    const double lowest = lowest_value();
    const double highest = cutoff_now();
    if (highest < lowest) return true;
    if (highest == infinity && step == 0) return false;
    double rise = std::max(threshold::ceiling_growth * (lowest - lp_.objective()) - step,
                           highest < infinity ? (highest - lowest) / threshold::ceiling_passes : 0);
    if (step > 0) rise = std::floor(std::max(rise, 0.0) / step) * step;
    // More than `lowest_value` takes back for rounding errors, so that every pass gains something.
    rise += std::max(threshold::ceiling_clearance * step, tolerance::near(lowest, tolerance::wide_margin));
    stop_.check();
    const double ceiling = lowest + 2 * rise >= highest ? highest : lowest + rise;
    if (!search(ceiling)) return false;
    if (cutoff_now() <= ceiling) return true;
  }
}

/// One search from the root for points up to `ceiling`, which goes on while `nodes` are not used up. Returns whether it
/// came to its end.
bool DepthFirst::explore(double ceiling, long last_node) {
  const long max_depth = depth_limit();
  cutoff_ = std::min(limits_->cutoff, ceiling);
  tighten_cutoff();
  depth_ = 0;
  bool open = lp_.objective() <= cutoff_;
  while (open && result_->nodes < last_node && depth_ < max_depth && result_->objective > limits_->good_enough) {
    open = descend() || backtrack();
  }
  is_too_deep_ = depth_ >= max_depth;
  result_->bound = std::max(result_->bound, std::min(open ? lp_.objective() : infinity, open_bound()));
  lp_.restore(root_);
  return !open;
}

/// Depth first, a search can spend ages under a poor early choice. So where a short one does not end, searches under a
/// rising ceiling follow. Each proves a bound, and the last needs about the nodes of a best-first search.
bool DepthFirst::explore_in_passes(long last_node) {
  const auto is_cut_off = [&] {
    return result_->nodes >= last_node || is_too_deep_ || result_->objective <= limits_->good_enough;
  };
  const auto after = [&](long nodes) { return std::min(last_node, result_->nodes + nodes); };
  const threshold::Rung rung = enumeration_pays_ ? threshold::rung_for_enumeration : threshold::rung_for_lp;
  if (explore(infinity, after(rung.first_dive_nodes))) return true;
  for (long budget = threshold::first_pass_nodes; !is_cut_off(); budget *= 2) {
    long effort = rung.enumeration_steps * budget * lp_.variables();
    if (raise_ceiling([&](double ceiling) { return enumerate(ceiling, effort); })) return enumeration_pays_ = true;
    const long turn_end = after(budget / 4 * rung.ceiling_quarters);
    if (raise_ceiling([&](double ceiling) { return explore(ceiling, turn_end); }) ||
        (!is_cut_off() && explore(infinity, after(budget / 4 * rung.open_dive_quarters)))) {
      enumeration_pays_ = enumeration_pays_ && budget == threshold::first_pass_nodes;
      return true;
    }
  }
  return false;
}

void DepthFirst::search(const MilpLimits& limits, long nodes, MilpResult& result) {
  limits_ = &limits;
  result_ = &result;
  result.bound = lp_.objective();
  list_fractional(lp_.point(), integers_, tolerance::integrality, fractional_);
  bool is_done = fractional_.empty() && accept_rounded();
  if (!is_done) {
    lp_.save(root_);
    is_done = explore_in_passes(result.nodes + std::min(nodes, LONG_MAX / 4));
  }
  if (result.bound > result.objective || (is_done && result.found() && limits.gap == 0))
    result.bound = result.objective;
  if (is_done && !result.found()) result.bound = limits.cutoff;
  result.status = !is_done ? MilpStatus::unfinished : result.found() ? MilpStatus::optimal : MilpStatus::infeasible;
}

}  // namespace mlv
