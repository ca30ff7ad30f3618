#include "runtime/exact/branch_and_bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv::exact {
namespace {

/// A tree this much deeper than its variables and disjunctions explain is running along a variable without bounds.
constexpr int endless_depth = 1000;
/// What each variable's bisection may add to that.
constexpr int depth_of_variable = 4;

}  // namespace

/// The restrictions of a node, with a link to those of its parent.
struct Path {
  std::shared_ptr<const Path> parent;
  Restrictions restrictions;
};

/// Where the children of one node start from.
struct Parent {
  std::optional<Rational> bound;  ///< Nothing where its LP was unbounded.
  Basis basis;
};

struct BranchAndBound::Node {
  double rank = -infinity;  ///< Its bound, rounded.
  int depth = 0;
  std::shared_ptr<const Path> path;
  std::shared_ptr<const Parent> parent;
  int candidate = -1;
  bool is_up = false;
  double distance = 0;

  /// Orders a heap: the least bound first, and the deepest among equals.
  bool operator<(const Node& other) const { return rank != other.rank ? rank > other.rank : depth < other.depth; }
};

BranchAndBound::BranchAndBound(const Program& program, const Stop& stop)
    : program_(program),
      lp_(program, stop),
      pseudocosts_(program.size() + static_cast<int>(program.disjunctions.size())) {}

bool BranchAndBound::is_cut_off(const Rational& bound) {
  return best_.status == LpStatus::optimal && bound >= best_.value;
}

void BranchAndBound::accept() {
  best_ = {
      has_ray_ ? LpStatus::unbounded : LpStatus::optimal, lp_.objective(), {lp_.values().begin(), lp_.values().end()}};
}

/// Gives the LP a node's bounds, and the other side of each disjunction that they rule one side out of. Returns false
/// where they rule out both.
bool BranchAndBound::move_to(const Node& node, const Restrictions& restrictions) {
  for (const int variable : std::exchange(restricted_, {})) lp_.bounds[variable] = program_.variables[variable].bounds;
  const auto impose = [&](const Restrictions& some) {
    const std::size_t before = restricted_.size();
    for (const auto& [variable, bounds] : some) {
      if (lp_.bounds[variable].intersect(bounds)) restricted_.push_back(variable);
    }
    return restricted_.size() > before;
  };
  impose(restrictions);
  for (const Path* path = node.path.get(); path != nullptr; path = path->parent.get()) impose(path->restrictions);
  const auto is_possible = [&](const Restrictions& side) {
    return std::ranges::all_of(side,
                               [&](const Restriction& one) { return lp_.bounds[one.variable].meets(one.bounds); });
  };
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (const auto& [first, second] : program_.disjunctions) {
      const bool is_first_possible = is_possible(first);
      if (is_first_possible != is_possible(second)) {
        has_changed |= impose(is_first_possible ? first : second);
      } else if (!is_first_possible) {
        return false;
      }
    }
  }
  if (node.parent) lp_.basis = node.parent->basis;
  return true;
}

/// 0 exactly where the LP's point, and its ray, meet the restrictions. At most 1.
double BranchAndBound::distance_to(const Restrictions& restrictions) const {
  double distance = 0;
  for (const auto& [variable, bounds] : restrictions) {
    const Rational& value = lp_.values()[variable];
    if (has_ray_ && lp_.ray()[variable] != 0 && bounds.end(sgn(lp_.ray()[variable]))) return 1;
    if (bounds.contains(value)) continue;
    const double excess = std::abs(value.get_d() - bounds.end(bounds.is_below(value) ? 1 : -1)->get_d());
    distance = std::max({distance, threshold::least_exact_distance, excess / (1 + excess)});
  }
  return distance;
}

std::optional<BranchAndBound::Branching> BranchAndBound::branch_on_violation(int end) {
  Branching best;
  double best_score = -1;
  const auto consider = [&](int candidate, double down, double up) {
    const std::array rises{pseudocosts_.estimate(candidate, false, down), pseudocosts_.estimate(candidate, true, up)};
    const double score = pseudocosts_.score(rises[0], rises[1]);
    if (best.candidate >= 0 && !(score > best_score)) return;
    best = {{}, candidate, {down, up}, rises[1] < rises[0]};
    best_score = score;
  };
  for (int variable = 0; variable < end; ++variable) {
    const Rational& value = lp_.values()[variable];
    if (!program_.variables[variable].is_integer || is_whole(value)) continue;
    const double fraction = Rational(value - floor_of(value)).get_d();
    consider(variable, std::max(fraction, threshold::least_exact_distance),
             std::max(1 - fraction, threshold::least_exact_distance));
  }
  for (int index = 0; index < std::ssize(program_.disjunctions); ++index) {
    const auto& [first, second] = program_.disjunctions[index];
    if (second.back().variable >= end) continue;
    const double down = distance_to(first);
    if (const double up = down > 0 ? distance_to(second) : 0; up > 0) consider(program_.size() + index, down, up);
  }
  if (best.candidate < 0) return std::nullopt;
  if (best.candidate < program_.size()) {
    const Rational below = floor_of(lp_.values()[best.candidate]);
    best.children = {{{best.candidate, {std::nullopt, below}}},
                     {{best.candidate, {Rational(below + 1), std::nullopt}}}};
  } else {
    const Disjunction& sides = program_.disjunctions[best.candidate - program_.size()];
    best.children = {sides[0], sides[1]};
  }
  if (best.is_up_first) std::swap(best.children[0], best.children[1]);
  return best;
}

BranchAndBound::Branching BranchAndBound::branch_at(int variable) const {
  const Rational& value = lp_.values()[variable];
  if (lp_.bounds[variable].upper == value)
    return {{{{variable, {value, std::nullopt}}}, {{variable, {std::nullopt, Rational(value - 1)}}}}};
  return {{{{variable, {std::nullopt, value}}}, {{variable, {Rational(value + 1), std::nullopt}}}}};
}

BranchAndBound::Branching BranchAndBound::branch() {
  std::optional<Branching> branching = branch_on_violation(program_.size());
  if (!branching) accept();
  return std::move(branching).value_or(Branching{});
}

/// Returns the node's children.
std::vector<BranchAndBound::Node> BranchAndBound::solve_node(const Node& node, const Restrictions& restrictions) {
  if (node.depth > endless_depth + depth_of_variable * program_.size()) throw endless_search("an integer variable");
  const LpStatus status = move_to(node, restrictions) ? lp_.solve() : LpStatus::infeasible;
  if (status == LpStatus::infeasible) return {};
  has_ray_ = status == LpStatus::unbounded;
  const auto parent =
      std::make_shared<const Parent>(Parent{has_ray_ ? std::nullopt : std::optional(lp_.objective()), lp_.basis});
  const double rank = has_ray_ ? -infinity : parent->bound->get_d();
  if (node.candidate >= 0 && std::isfinite(rank - node.rank))
    pseudocosts_.record(node.candidate, node.is_up, node.distance, rank - node.rank);
  if (!has_ray_ && is_cut_off(*parent->bound)) return {};
  Branching branching = branch();
  std::vector<Node> children;
  for (bool is_up = branching.is_up_first; Restrictions & own : branching.children) {
    children.push_back({rank, node.depth + 1, std::make_shared<const Path>(Path{node.path, std::move(own)}), parent,
                        branching.candidate, is_up, branching.distances[is_up ? 1 : 0]});
    is_up = !is_up;
  }
  return children;
}

BranchAndBound::Solution BranchAndBound::solve(const Form& objective, const Restrictions& restrictions) {
  lp_.set_objective(objective);
  best_ = {};
  std::vector<Node> heap;
  for (std::optional<Node> node = Node{}; node && best_.status != LpStatus::unbounded;) {
    std::vector<Node> children;
    if (!node->parent || !node->parent->bound || !is_cut_off(*node->parent->bound)) {
      start_node(heap.empty() ? node->rank : std::min(node->rank, heap.front().rank));
      children = solve_node(*node, restrictions);
    }
    // A dive along a variable without bounds might never end, so a deep one gives way.
    const bool dives = !children.empty() && (node->depth < program_.size() || heap.empty());
    node.reset();
    for (Node& child : children) {
      if (dives && !node) {
        node = std::move(child);
      } else {
        heap.push_back(std::move(child));
        std::push_heap(heap.begin(), heap.end());
      }
    }
    if (node || heap.empty()) continue;
    std::pop_heap(heap.begin(), heap.end());
    node = std::move(heap.back());
    heap.pop_back();
  }
  return std::move(best_);
}

}  // namespace mlv::exact
