#include "compiler/lowering/helpers/uses.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/change.hpp"
#include "compiler/problem/realise.hpp"

namespace mlv::lowering {
namespace {

using Target = Change::Target;

/// What a sum with these needs passes on to a part that has this weight in it.
Needs passed_on(Needs needs, Interval weight) {
  Needs part{.is_used = true};
  if (weight.upper > 0) part |= needs;
  if (weight.lower < 0) part |= needs.reversed();
  return part;
}

Needs needs_of(const Objective& objective) {
  return {true, objective.sense == Sense::minimize, objective.sense == Sense::maximize};
}

bool is_multiple(std::span<const Term> one, std::span<const Term> other) {
  constexpr double rounding = 1e-14;
  return std::ranges::equal(one, other, [&](const Term& left, const Term& right) {
    const double wanted = right.coefficient / other.front().coefficient * one.front().coefficient;
    return left.column == right.column && std::abs(left.coefficient - wanted) <= rounding * std::abs(wanted);
  });
}

}  // namespace

Uses::Uses(const Problem& problem, const HelperTable& helpers, const Shapes& shapes, std::size_t calls)
    : helpers_(helpers), shapes_(shapes), uses_(calls) {
  note_rows(problem);
  note_objectives(problem);
}

Uses::TermsByCall Uses::by_call(std::span<const Term> terms) const {
  TermsByCall groups;
  for (const Term& term : terms) {
    if (const int call = helpers_.call_of(term.column); call >= 0) groups[call].push_back(term);
  }
  return groups;
}

/// The weight that a call has in the sum of its terms, whatever the binary factors are. So in (1 - b) * abs(x) it lies
/// in [0, 1], although the product's coefficient is negative.
Interval Uses::weight(std::span<const Term> terms) const {
  Interval sum{0, 0};
  for (const auto& [column, coefficient] : terms) {
    const bool is_product = helpers_[column].definition.kind == Definition::Kind::product;
    sum.lower += is_product ? std::min(0.0, coefficient) : coefficient;
    sum.upper += is_product ? std::max(0.0, coefficient) : coefficient;
  }
  return sum;
}

void Uses::note_sum(std::span<const Term> terms, Needs needs, RowRole role) {
  for (const auto& [call, own] : by_call(terms)) uses_[call].by_rows[role] |= passed_on(needs, weight(own));
}

void Uses::note_limits(std::span<const Term> terms, Interval limits, RowRole role) {
  const Interval range = shapes_.range(terms);
  note_sum(terms, {true, limits.upper<range.upper, limits.lower> range.lower}, role);
}

void Uses::note_rows(const Problem& problem) {
  const auto note = [&](const Row& row) { note_limits(row.terms, {row.lower, row.upper}, row.role); };
  const auto is_placeholder = [&](int column) { return helpers_.call_of(column) >= 0; };
  std::vector<bool> has_call(problem.rows.size());
  for (std::size_t index = 0; index < problem.rows.size(); ++index) {
    has_call[index] = std::ranges::any_of(problem.rows[index].terms, is_placeholder, &Term::column);
    if (has_call[index]) note(problem.rows[index]);
  }
  for (const Scenario& scenario : problem.scenarios) {
    std::map<int, Row> changed;
    for (const Change& change : scenario.changes) {
      if (change.row >= 0 && (has_call[change.row] || is_placeholder(change.column)))
        changed.try_emplace(change.row, problem.rows[change.row]);
    }
    for (const Change& change : scenario.changes) {
      if (const auto found = changed.find(change.row); found != changed.end()) apply(change, found->second);
    }
    for (const auto& [index, row] : changed) note(row);
  }
}

void Uses::note_objectives(const Problem& problem) {
  std::array core{problem.leader.terms, problem.follower.terms};
  for (std::vector<Term>& terms : core)
    std::erase_if(terms, [&](const Term& term) { return helpers_.call_of(term.column) < 0; });
  const auto is_cost_of_call = [&](const Change& change) {
    return change.row < 0 && helpers_.call_of(change.column) >= 0;
  };
  const auto pins = [&](std::span<const Term> terms) { return weight(terms).lower > 0 || weight(terms).upper < 0; };
  std::vector<int> times_pinned(uses_.size());
  int times = 0;
  for (const Scenario& scenario : problem.scenarios) {
    if (times > 0 && std::ranges::none_of(scenario.changes, is_cost_of_call)) continue;
    ++times;
    std::array costs = core;
    for (const Change& change : scenario.changes) {
      if (is_cost_of_call(change))
        set_coefficient(costs[change.target == Target::leader_cost ? 0 : 1], change.column, change.value);
    }
    TermsByCall followers = by_call(costs[1]);
    for (const auto& [call, terms] : followers) {
      uses_[call].by_follower_objective |= passed_on(needs_of(problem.follower), weight(terms));
      times_pinned[call] += pins(terms) ? 1 : 0;
    }
    for (const auto& [call, terms] : by_call(costs[0])) {
      const Needs needs = passed_on(needs_of(problem.leader), weight(terms));
      uses_[call].by_leader_objective |= needs;
      // A multiple of the follower's terms has no weight wherever they have none.
      if (!pins(followers[call]) && !is_multiple(terms, followers[call])) uses_[call].by_unpinned_objective |= needs;
    }
  }
  for (std::size_t call = 0; call < uses_.size(); ++call) uses_[call].is_pinned = times_pinned[call] == times;
}

}  // namespace mlv::lowering
