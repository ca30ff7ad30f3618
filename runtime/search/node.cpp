#include "runtime/search/node.hpp"

#include <cmath>

#include "runtime/engine/lattice.hpp"

namespace mlv {
namespace {

constexpr int reliability = 2;

}  // namespace

Node::Node(const Relaxation& relaxation, Run& run)
    : relaxation_(relaxation),
      run_(run),
      lp_(relaxation.program, run.stop()),
      propagator_(relaxation),
      cuts_(lp_),
      brancher_(relaxation.columns()),
      audit_(relaxation, lp_, run) {}

double Node::cutoff() const { return cutoff_below(run_.incumbent(), relaxation_.objective_step) - relaxation_.offset; }

bool Node::tighten(int variable, Interval bounds, Caller caller) {
  const Interval before = lp_.bounds(variable);
  if (bounds.lower <= before.lower && bounds.upper >= before.upper) return false;
  if (relaxation_.step[variable] > 0) bounds = on_lattice(bounds, relaxation_.step[variable]);
  lp_.set_bounds(variable, {std::max(before.lower, bounds.lower), std::min(before.upper, bounds.upper)});
  audit_.changed("a tightened bound", caller);
  return lp_.bounds(variable) != before;
}

void Node::add_cut(Constraint cut, Scope scope, Caller caller) {
  if (scope == Scope::everywhere) audit_.cut_everywhere(cut, caller);
  SharedRow shared = std::make_shared<const Constraint>(std::move(cut));
  if (scope == Scope::everywhere) cuts_.add_to_pool(shared);
  cuts_.add(std::move(shared));
  audit_.changed("a cut", caller);
}

void Node::raise_bound(double lower_bound, Caller caller) {
  bound_ = std::max(bound_, lower_bound + relaxation_.offset);
  audit_.bounded(bound_, caller);
}

Verdict Node::branch(std::vector<Child> children, Caller caller) {
  children_ = std::move(children);
  audit_.branched(children_, caller);
  return children_.empty() ? Verdict::closed : Verdict::branched;
}

Verdict Node::branch_on_fractional(std::span<const int> columns, Caller caller) {
  const Split split = brancher_.choose(lp_, columns, cutoff(), reliability);
  const bool up_first = split.rise[1] <= split.rise[0];
  children_.clear();
  for (const bool up : {up_first, !up_first}) {
    if (split.rise[up] == infinity) continue;
    children_.push_back({{{split.column, split.child(lp_.bounds(split.column), up)}}, split, up});
  }
  audit_.branched(children_, caller);
  return Verdict::branched;
}

Verdict Node::branch_at(int column, double value, Caller caller) {
  const Interval bounds = lp_.bounds(column);
  const double at = std::clamp(std::rint(value), bounds.lower, bounds.upper);
  const bool is_top = at == bounds.upper || (at > bounds.lower && bounds.upper - at < at - bounds.lower);
  const Interval with = is_top ? Interval{at, bounds.upper} : Interval{bounds.lower, at};
  const Interval without = is_top ? Interval{bounds.lower, at - 1} : Interval{at + 1, bounds.upper};
  return branch({{{{column, with}}}, {{{column, without}}}}, caller);
}

}  // namespace mlv
