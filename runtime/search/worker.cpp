#include "runtime/search/worker.hpp"

#include <cmath>

#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// What a node takes beside its LPs, in about nanoseconds: its bounds, propagation and reduced costs.
constexpr double node_work_of_variable = 25;

}  // namespace

Worker::Worker(int index, const Relaxation& relaxation, Plugin& plugin, Frontier& frontier, Run& run)
    : index_(index), plugin_(plugin), frontier_(frontier), run_(run), node_(relaxation, run) {
  for (int variable = 0; variable < relaxation.variables(); ++variable) trailed_.push_back(relaxation.bounds(variable));
}

Worker::~Worker() {
  run_.count(node_.lp_.is_dense() ? "dense_kernel_pivots" : "clp_pivots", node_.lp_.iterations());
  run_.count("hand_overs_to_clp", node_.lp_.hand_overs());
}

/// Puts the LP where the node's parent left it.
void Worker::move_to(const OpenNode& open) {
  if (!open.parent) return;
  const Relaxation& relaxation = node_.relaxation_;
  node_.cuts_.replace(open.parent->cuts);
  node_.lp_.set_basis(open.parent->basis);
  trail_ = open.parent->trail;
  reduced_costs_ = open.parent->reduced_costs;
  node_.local_constraints_ = open.parent->local_constraints;
  for (int variable = 0; variable < relaxation.variables(); ++variable)
    trailed_[variable] = relaxation.bounds(variable);
  for (const Trail* trail = trail_.get(); trail != nullptr; trail = trail->parent.get()) {
    for (const auto& [variable, bounds] : trail->changes) {
      Interval& known = trailed_[variable];
      known = {std::max(known.lower, bounds.lower), std::min(known.upper, bounds.upper)};
    }
  }
  for (int variable = 0; variable < relaxation.variables(); ++variable)
    node_.lp_.set_bounds(variable, trailed_[variable]);
  node_.propagator_.adopt(node_.lp_);
}

void Worker::learn(const OpenNode& open, LpStatus status) {
  if (open.child.split.column < 0) return;
  const double reached = status == LpStatus::optimal ? node_.lp_.objective() : node_.cutoff();
  if (reached < infinity) node_.brancher_.record(open.child.split, open.child.up, reached - open.parent->objective);
}

void Worker::fix_by_reduced_costs() {
  const double room = node_.cutoff() - node_.lp_.objective();
  if (room == infinity) return;
  for (const int column : node_.relaxation_.integers) {
    if (node_.lp_.reduced_costs()[column] != 0)
      node_.lp_.set_bounds(column, affordable_bounds(node_.lp_, column, room));
  }
  node_.propagator_.follow(node_.lp_);
  node_.audit_.changed("reduced-cost fixing");
}

/// Returns false where that leaves nothing of the node.
bool Worker::fix_by_root_reduced_costs() {
  if (!reduced_costs_) return true;
  if (const double cutoff = node_.cutoff(); cutoff < global_cutoff_) {
    global_cutoff_ = cutoff;
    global_bounds_ = reduced_costs_->bounds_below(cutoff);
  }
  bool is_left = true;
  for (const auto& [column, bounds] : global_bounds_) {
    const Interval own = node_.lp_.bounds(column);
    const Interval both{std::max(own.lower, bounds.lower), std::min(own.upper, bounds.upper)};
    node_.lp_.set_bounds(column, both);
    is_left &= both.lower <= both.upper;
  }
  node_.audit_.changed("fixing by the root's reduced costs");
  return is_left;
}

bool Worker::propagate() {
  const bool is_feasible = node_.propagator_.propagate(node_.lp_);
  if (!is_feasible) node_.audit_.closed("pruning by propagation");
  node_.audit_.changed("fixing by propagation");
  return is_feasible;
}

/// Returns the least bound among the frontier's nodes.
double Worker::hold() {
  return frontier_.hold(index_, stack_.empty() ? node_.bound_ : std::min(node_.bound_, stack_.front().bound));
}

/// Makes the parent's LP the node's own. Returns false where that closes it.
bool Worker::set_up(const OpenNode& open) {
  node_.depth_ = open.depth;
  node_.bound_ = open.bound;
  node_.round_ = 0;
  node_.audit_.leave();
  for (const auto& [variable, bounds] : open.child.changes) node_.tighten(variable, bounds);
  if (open.child.local_constraints) {
    node_.local_constraints_ = open.child.local_constraints;
    for (const SharedRow& row : node_.local_constraints_->rows) node_.cuts_.add(row);
  }
  node_.audit_.enter(open.depth);
  if (!fix_by_root_reduced_costs() || !propagate()) return false;
  const bool is_open = plugin_.prepare(node_);
  if (!is_open) node_.audit_.closed("pruning in the plugin's prepare");
  node_.audit_.changed("an edit of the LP in the plugin's prepare");
  return is_open;
}

void Worker::take_in_optimum() {
  const LpSolver& lp = node_.lp_;
  node_.raise_bound(lp.objective());
  const double least_open = hold();
  node_.least_open_ = run_.is_short_of_memory() ? infinity : least_open;
  if (node_.depth_ == 0) reduced_costs_ = std::make_shared<const RootReducedCosts>(lp, node_.relaxation_.integers);
  if (node_.round_ % 8 == 7) node_.cuts_.retire(1, node_.local_constraints());
  fix_by_reduced_costs();
  list_fractional(lp.point(), node_.relaxation_.integers, tolerance::integrality, node_.fractional_);
}

Verdict Worker::solve_node(const OpenNode& open) {
  LpSolver& lp = node_.lp_;
  if (!set_up(open)) return Verdict::closed;
  for (double before = -infinity;; ++node_.round_) {
    if (!propagate()) return Verdict::closed;
    LpStatus status = lp.solve({node_.cutoff()});
    if (node_.round_ == 0) learn(open, status);
    while (status == LpStatus::optimal && node_.cuts_.recall()) status = lp.solve({node_.cutoff()});
    if (status == LpStatus::infeasible || status == LpStatus::cutoff) {
      node_.audit_.closed(status == LpStatus::cutoff ? "pruning by the LP's bound" : "pruning of an infeasible LP");
      return Verdict::closed;
    }
    if (status == LpStatus::optimal) {
      node_.last_rise_ = lp.objective() - before;
      before = lp.objective();
      take_in_optimum();
    }
    const Verdict verdict = status == LpStatus::optimal ? plugin_.examine(node_) : plugin_.examine_unbounded(node_);
    if (verdict == Verdict::closed) node_.audit_.closed("pruning in the plugin's examine");
    if (verdict != Verdict::unbounded) node_.audit_.changed("an edit of the LP in the plugin's examine");
    if (verdict != Verdict::changed) return verdict;
    run_.stop().check();
  }
}

std::shared_ptr<const ParentState> Worker::save_for_children() {
  std::vector<BoundChange> changes;
  for (int variable = 0; variable < std::ssize(trailed_); ++variable) {
    if (node_.lp_.bounds(variable) == trailed_[variable]) continue;
    trailed_[variable] = node_.lp_.bounds(variable);
    changes.push_back({variable, trailed_[variable]});
  }
  trail_ = std::make_shared<Trail>(trail_, std::move(changes));
  node_.cuts_.retire(1, node_.local_constraints());
  return std::make_shared<const ParentState>(ParentState{
      trail_, node_.cuts_.in_lp(), node_.lp_.basis(), node_.lp_.objective(), reduced_costs_, node_.local_constraints_});
}

/// Gives the node's children to the frontier, but for the first where it is worth diving into.
std::optional<OpenNode> Worker::hand_on_children() {
  const double cutoff = node_.cutoff() + node_.relaxation_.offset;
  const double bound = node_.bound_;
  if (bound > cutoff) node_.audit_.closed("pruning by the node's bound");
  if (bound > cutoff || node_.children_.empty()) return std::nullopt;
  const double best_open = hold();
  const bool is_depth_first = run_.is_short_of_memory();
  const bool is_promising = is_depth_first || cutoff == infinity || bound <= best_open ||
                            bound - best_open <= threshold::dive_share * (cutoff - best_open);
  const bool dives = is_promising && !run_.within_gap(bound) && !frontier_.is_abandoned();
  const std::shared_ptr<const ParentState> parent = save_for_children();
  std::optional<OpenNode> next;
  const auto stacked = std::ssize(stack_);
  for (Child& child : node_.children_) {
    OpenNode open{bound, node_.depth_ + 1, std::move(child), parent};
    if (dives && !next) {
      next = std::move(open);
    } else if (is_depth_first && dives) {
      stack_.insert(stack_.begin() + stacked, std::move(open));
    } else {
      frontier_.push(std::move(open));
    }
  }
  return next;
}

/// The last node on the stack that is still worth solving, or else the frontier's best.
std::optional<OpenNode> Worker::take_node() {
  const std::function<double()> cutoff = [&] { return node_.cutoff() + node_.relaxation_.offset; };
  while (!stack_.empty() && !frontier_.is_abandoned()) {
    OpenNode open = std::move(stack_.back());
    stack_.pop_back();
    if (open.bound > cutoff()) continue;
    if (run_.is_short_of_memory() && !run_.within_gap(open.bound)) return open;
    frontier_.push(std::move(open));
  }
  return frontier_.pop(index_, cutoff);
}

Conclusion Worker::work() {
  while (std::optional<OpenNode> open = take_node()) {
    move_to(*open);
    while (open) {
      run_.start_nodes();
      run_.stop().charge(node_work_of_variable * node_.lp_.variables());
      const Verdict verdict = solve_node(*open);
      if (verdict == Verdict::unbounded) return Conclusion::unbounded;
      if (verdict == Verdict::abandoned) return Conclusion::abandoned;
      if (verdict == Verdict::postponed) frontier_.push({node_.bound_, node_.depth_, {}, save_for_children()});
      open = verdict == Verdict::branched ? hand_on_children() : std::nullopt;
    }
  }
  return Conclusion::searched;
}

}  // namespace mlv
