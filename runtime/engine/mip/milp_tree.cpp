#include "runtime/engine/mip/milp_tree.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/thresholds.hpp"

namespace mlv::mip {

MilpTree::MilpTree(BranchAndCut& root)
    : root_(root),
      lp_(root.lp_),
      propagator_(root.propagator_),
      brancher_(lp_.columns()),
      plunge_{{.bound = lp_.objective()}},
      root_objective_(lp_.objective()),
      root_point_(lp_.point().begin(), lp_.point().end()),
      root_reduced_costs_(lp_.reduced_costs().begin(), lp_.reduced_costs().end()),
      next_heuristic_node_(root.result_.nodes + threshold::heuristic_period) {}

double MilpTree::open_bound() const {
  double bound = heap_.empty() ? infinity : heap_.front().bound;
  // Bounds rise along a plunge.
  return plunge_.empty() ? bound : std::min(bound, plunge_.front().bound);
}

MilpTree::Node MilpTree::next_node() {
  const double best = open_bound();
  const bool is_child = !plunge_.empty() && plunge_.back().path.size() > path_.size();
  const bool goes_on = !plunge_.empty() && (is_child || ++plunge_nodes_ <= threshold::plunge_backtracks) &&
                       plunge_.back().bound <= best + threshold::plunge_share * (root_.cutoff() - best);
  std::vector<Node>& source = goes_on ? plunge_ : heap_;
  if (!goes_on) {
    for (Node& node : plunge_) {
      heap_.push_back(std::move(node));
      std::ranges::push_heap(heap_, std::greater{}, &Node::bound);
    }
    plunge_.clear();
    plunge_nodes_ = 0;
    std::ranges::pop_heap(heap_, std::greater{}, &Node::bound);
  }
  Node node = std::move(source.back());
  source.pop_back();
  return node;
}

/// Goes back to the root, and draws what a new cutoff implies there. Returns whether anything is left.
bool MilpTree::tighten_root() {
  if (!marks_.empty()) propagator_.undo(marks_.front());
  marks_.clear();
  path_.clear();
  root_cutoff_ = root_.cutoff();
  propagator_.set_cutoff(root_cutoff_);
  const double room = root_cutoff_ - root_objective_;
  for (const int column : propagator_.integers()) {
    const double cost = root_reduced_costs_[column];
    if (std::abs(cost) * tolerance::max_fixing_steps <= room || std::abs(cost) <= tolerance::active) continue;
    const double limit = root_point_[column] + room / cost;
    const Interval affordable = cost > 0 ? Interval{-infinity, std::floor(limit + tolerance::integrality)}
                                         : Interval{std::ceil(limit - tolerance::integrality), infinity};
    if (!propagator_.restrict({column, affordable})) return false;
  }
  return propagator_.propagate();
}

/// Brings the propagator to a node, keeping what it shares with the last. Returns whether anything is left there.
bool MilpTree::enter(const Node& node) {
  const auto is_same = [](const BoundChange& a, const BoundChange& b) {
    return a.column == b.column && a.bounds == b.bounds;
  };
  const std::size_t shared = std::ranges::mismatch(path_, node.path, is_same).in1 - path_.begin();
  if (shared < marks_.size()) propagator_.undo(marks_[shared]);
  path_.resize(shared);
  marks_.resize(shared);
  for (const BoundChange& change : std::span(node.path).subspan(shared)) {
    const std::size_t mark = propagator_.trail().size();
    if (!propagator_.restrict(change) || !propagator_.propagate()) {
      propagator_.undo(mark);
      return false;
    }
    path_.push_back(change);
    marks_.push_back(mark);
  }
  return true;
}

/// For an optimum that is integral within the tolerance. Returns whether that settles the node; else it lists the
/// columns that are not exactly whole.
bool MilpTree::settle_integral() {
  root_.incumbent_.offer(lp_.point());
  const double best = std::min(root_.result_.objective, root_.limits_.cutoff);
  const double objective = lp_.objective();
  if (objective > root_.cutoff()) return true;
  list_fractional(lp_.point(), propagator_.integers(), tolerance::drop, fractional_);
  std::erase_if(fractional_, [&](int column) { return propagator_.is_fixed(column); });
  if (!fractional_.empty()) return false;
  is_in_doubt_ |= objective + tolerance::near(objective, tolerance::active) < best;
  return true;
}

/// The bounds hold in the node's subtree for as long as the propagator stays there. Returns whether anything is left.
bool MilpTree::fix_by_reduced_costs() {
  const double room = root_.cutoff() - lp_.objective();
  if (room == infinity) return true;
  for (const int column : propagator_.integers()) {
    if (lp_.reduced_costs()[column] != 0 && !propagator_.restrict({column, affordable_bounds(lp_, column, room)}))
      return false;
  }
  return propagator_.propagate();
}

void MilpTree::branch(const Node& node) {
  const double bound = std::max(node.bound, lp_.objective());
  const int reliability = root_.role_ == BranchAndCut::Role::whole ? threshold::tree_reliability : 1;
  const Split split = brancher_.choose(lp_, fractional_, root_.cutoff(), reliability);
  if (!lp_.is_dense()) last_basis_ = std::make_shared<const Basis>(lp_.basis());
  const bool up_first = split.rise[1] <= split.rise[0];
  for (const bool up : {!up_first, up_first}) {
    if (split.rise[up] == infinity) continue;
    Node child{bound, node.path, split, up, last_basis_};
    // One side only: the other may rest on reduced costs, and the children must part all that the parent holds.
    const Interval side = split.child(lp_.bounds(split.column), up);
    child.path.push_back({split.column, up ? Interval{side.lower, infinity} : Interval{-infinity, side.upper}});
    plunge_.push_back(std::move(child));
  }
  const long deepest = threshold::dive_depth + threshold::dive_depth_of_column * std::ssize(propagator_.integers());
  root_.is_too_deep_ |= std::ssize(node.path) > deepest;
}

/// They get a share of the effort.
void MilpTree::try_heuristics() {
  if (root_.role_ != BranchAndCut::Role::whole || root_.result_.nodes < next_heuristic_node_) return;
  const long before = root_.effort();
  if (static_cast<double>(heuristic_effort_) > threshold::heuristic_share * static_cast<double>(before)) return;
  next_heuristic_node_ = root_.result_.nodes + threshold::heuristic_period;
  if (!root_.result_.found()) root_.try_dive(Rounding::locks);
  if (!root_.try_rins()) heuristic_effort_ += root_.effort() - before;
}

void MilpTree::solve(const Node& node) {
  ++root_.result_.nodes;
  bool is_open = enter(node);
  if (is_open) {
    if (node.basis && node.basis != last_basis_) lp_.set_basis(*node.basis);
    last_basis_.reset();
    is_open = root_.solve_lp();
  }
  const double reached = is_open ? lp_.objective() : root_.cutoff();
  if (!node.path.empty() && reached < infinity) brancher_.record(node.split, node.up, reached - node.bound);
  if (!is_open) return;
  list_fractional(lp_.point(), propagator_.integers(), tolerance::integrality, fractional_);
  if (fractional_.empty() && settle_integral()) return;
  try_heuristics();
  if (lp_.objective() <= root_.cutoff() && fix_by_reduced_costs()) branch(node);
}

bool MilpTree::search(double most_effort) {
  while (!root_.conclude(open_bound())) {
    root_.stop_.check();
    if (static_cast<double>(root_.effort()) > most_effort) return false;
    if (root_.cutoff() < root_cutoff_ && !tighten_root()) return root_.conclude(infinity);
    const Node node = next_node();
    if (node.bound <= root_.cutoff()) solve(node);
    if (is_in_doubt_ || root_.is_too_deep_) return false;
  }
  return true;
}

}  // namespace mlv::mip
