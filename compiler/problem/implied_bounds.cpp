#include "compiler/problem/implied_bounds.hpp"

#include <map>
#include <span>
#include <utility>

#include "compiler/problem/helpers.hpp"

namespace mlv::presolve {
namespace {

constexpr int max_rounds = 30;
/// A bound that moves by less than this share of its size starts no further round.
constexpr double least_progress = 0.05;
/// Of the size of a sum's terms: what its rounding can come to.
constexpr double activity_rounding = 8 * std::numeric_limits<double>::epsilon();

/// direction * column <= limit
struct Bound {
  int column = 0;
  double direction = 1;
  double limit = infinity;
};

/// The least value of an inequality's terms, or with sign -1 of their negation, from which one term can be left out.
class Activity {
 public:
  Activity(const Inequality& side, std::span<const Range> box, double sign) : box_(box), sign_(sign) {
    for (const RangeTerm& term : side.terms) {
      const double least = of(term);
      finite_ += std::isfinite(least) ? least : 0;
      size_ += std::isfinite(least) ? std::abs(least) : 0;
      open_ += std::isfinite(least) ? 0 : 1;
    }
  }

  /// Rounded down.
  [[nodiscard]] double without(const RangeTerm& term) const {
    const double least = of(term);
    if (open_ > (std::isfinite(least) ? 0 : 1)) return -infinity;
    return finite_ - (std::isfinite(least) ? least : 0) - activity_rounding * size_;
  }
  [[nodiscard]] double whole() const { return open_ > 0 ? -infinity : finite_ - activity_rounding * size_; }

 private:
  [[nodiscard]] double of(const RangeTerm& term) const {
    return least_product(term.coefficient.times(sign_), box_[term.column]);
  }

  std::span<const Range> box_;
  double sign_;
  double finite_ = 0;
  double size_ = 0;
  int open_ = 0;
};

/// The greatest quotient by a positive divisor from a range.
double greatest_quotient(double value, Range divisor) { return value / (value > 0 ? divisor.low : divisor.high); }

int literal_of(Condition condition) { return 2 * condition.column + (condition.value ? 1 : 0); }

class Propagation {
 public:
  Propagation(const Problem& problem, const Hull& hull, const Assumptions& assumptions)
      : problem_(problem), hull_(hull), assumptions_(assumptions), is_condition_(problem.size()) {
    for (int column = 0; column < problem.size(); ++column) {
      Range bounds{hull.lower[column].low, hull.upper[column].high};
      if (problem.variables[column].integer) bounds = {least_integer(bounds.low), greatest_integer(bounds.high)};
      box_.push_back(bounds);
    }
    for (const Inequality& side : hull.inequalities) {
      if (side.condition) is_condition_[side.condition->column] = true;
    }
    list_choices();
  }

  const std::vector<Range>& run(bool for_leader) {
    for_leader_ = for_leader;
    has_progressed_ = true;
    for (int round = 0; round < max_rounds && std::exchange(has_progressed_, false); ++round) {
      // In both directions by turns, so that a chain of periods is crossed in one round.
      const auto count = std::ssize(hull_.inequalities);
      for (long k = 0; k < count; ++k) propagate(hull_.inequalities[round % 2 == 0 ? k : count - 1 - k]);
      join_cases();
      if (for_leader && assumptions_.cutoff < infinity) propagate_cutoff();
      for (const double direction : {1.0, -1.0}) {
        if (assumptions_.uses_costs) drop_excess(direction);
      }
    }
    return box_;
  }

 private:
  [[nodiscard]] bool is_in_force(const Inequality& side) const { return for_leader_ || side.role != RowRole::coupling; }

  /// Sets of literals of which at least one holds: the two values of a condition, and the rows that cover conditions.
  void list_choices() {
    for (int column = 0; column < problem_.size(); ++column) {
      if (is_condition_[column]) choices_.push_back({nullptr, {2 * column, 2 * column + 1}});
    }
    for (const Inequality& side : hull_.inequalities) {
      const auto is_member = [&](const RangeTerm& term) { return is_condition_[term.column]; };
      if (side.condition || side.limit.high >= 0 || !std::ranges::all_of(side.terms, is_member)) continue;
      Choice& choice = choices_.emplace_back(Choice{&side});
      for (const RangeTerm& term : side.terms) choice.literals.push_back(literal_of({term.column, true}));
    }
  }

  void impose(const Bound& bound) {
    double limit = problem_.variables[bound.column].integer ? greatest_integer(bound.limit) : bound.limit;
    const Range known = box_[bound.column].times(bound.direction);
    limit = std::max(limit, known.low);  // An infeasible problem stays so, since a tightened row implies the old one.
    if (!(limit < known.high)) return;
    has_progressed_ |= known.high - limit > least_progress * std::abs(limit);
    box_[bound.column] = Range{known.low, limit}.times(bound.direction);
  }

  template <class Take>
  void deduce(const Inequality& side, const Take& take) const {
    const Activity least(side, box_, 1);
    for (const RangeTerm& term : side.terms) {
      const double direction = term.coefficient.low > 0 ? 1 : -1;
      const Range divisor = term.coefficient.times(direction);
      const double room = side.limit.high - least.without(term);
      if (divisor.low > 0 && room < infinity) take(Bound{term.column, direction, greatest_quotient(room, divisor)});
    }
  }

  void propagate(const Inequality& side) {
    assumptions_.checkpoint.at_step(side.row);
    if (!is_in_force(side)) return;
    if (!side.condition) return deduce(side, [&](const Bound& bound) { impose(bound); });
    deduce(side, [&](const Bound& bound) {
      double& limit =
          cases_[literal_of(*side.condition)].try_emplace({bound.column, bound.direction}, infinity).first->second;
      limit = std::min(limit, bound.limit);
    });
  }

  /// A bound holds where each case of a choice implies it.
  void join_cases() {
    for (const auto& [row, all] : choices_) {
      std::vector<int> literals = all;
      std::erase_if(literals, [&](int literal) {
        return literal % 2 < box_[literal / 2].low || literal % 2 > box_[literal / 2].high;
      });
      if (literals.empty() || (row != nullptr && !is_in_force(*row))) continue;
      for (const auto& [place, first] : cases_[literals.front()]) {
        double limit = first;
        for (const int literal : literals) {
          const auto found = cases_[literal].find(place);
          limit = found == cases_[literal].end() ? infinity : std::max(limit, found->second);
        }
        impose({place.first, place.second, limit});
      }
    }
  }

  /// Every risk measure is at least the mean. So some scenario costs at most the cutoff, and none exceeds the least
  /// cost by more than the cutoff does, over its probability.
  void propagate_cutoff() {
    const double limit = assumptions_.cutoff - hull_.leader_constant.low;
    Inequality cost{.limit = {limit, limit}};
    for (int column = 0; column < problem_.size(); ++column) cost.terms.push_back({column, hull_.leader_cost[column]});
    deduce(cost, [&](const Bound& bound) {
      if (problem_.is_first_stage(bound.column) || problem_.scenarios.size() == 1) impose(bound);
    });
    const double least = Activity(cost, box_, 1).whole();
    const double rarest = std::ranges::min(problem_.scenarios, {}, &Scenario::probability).probability;
    if (least == -infinity || rarest == 0) return;
    cost.limit.high = least + (limit - least) / rarest;
    deduce(cost, [&](const Bound& bound) { impose(bound); });
  }

  /// Whether whoever decides on a column loses nothing, and takes nothing from the other, by lowering direction *
  /// column.
  [[nodiscard]] bool may_lower(int column, double direction, bool is_linking, bool is_coupled) const {
    if (is_condition_[column]) return false;
    const Range leader = hull_.leader_cost[column].times(direction);
    const Range follower = hull_.follower_cost[column].times(direction);
    if (problem_.is_first_stage(column))
      return for_leader_ && leader.low >= 0 && (problem_.deciders == Deciders::one || !is_linking);
    if (problem_.deciders == Deciders::one) return follower.low >= 0;
    if (for_leader_ || follower.low != 0) return !for_leader_ && follower.low > 0;
    return problem_.deciders == Deciders::optimistic ? leader.low >= 0 : leader.magnitude() == 0 && !is_coupled;
  }

  /// Drops the values of direction * column that no row could need. A row's need assumes the worst of all other
  /// columns, so all columns may be lowered at once.
  void drop_excess(double direction) {
    std::vector<double> need(problem_.size(), -infinity);
    std::vector<char> is_linking(problem_.size());
    std::vector<char> is_coupled(problem_.size());
    for (const Inequality& side : hull_.inequalities) {
      const Activity negated(side, box_, -1);
      for (const RangeTerm& term : side.terms) {
        is_linking[term.column] |= side.role == RowRole::second_stage ? 1 : 0;
        is_coupled[term.column] |= side.role == RowRole::coupling ? 1 : 0;
        const Range rate = term.coefficient.times(-direction);
        if (rate.high <= 0) continue;
        const double missing = -negated.without(term) - side.limit.low;
        need[term.column] = rate.low > 0 ? std::max(need[term.column], greatest_quotient(missing, rate)) : infinity;
      }
    }
    for (int column = 0; column < problem_.size(); ++column) {
      const double least = direction > 0 ? hull_.lower[column].high : -hull_.upper[column].low;
      const double enough = problem_.variables[column].integer ? std::max(std::ceil(need[column]), least_integer(least))
                                                               : std::max(need[column], least);
      if (std::isfinite(enough) && may_lower(column, direction, is_linking[column] != 0, is_coupled[column] != 0))
        impose({column, direction, enough});
    }
  }

  struct Choice {
    const Inequality* row = nullptr;
    std::vector<int> literals;
  };

  const Problem& problem_;
  const Hull& hull_;
  Assumptions assumptions_;
  std::vector<Range> box_;
  std::vector<bool> is_condition_;
  std::vector<Choice> choices_;
  std::map<int, std::map<std::pair<int, double>, double>> cases_;  ///< By literal, column and direction: a limit.
  bool for_leader_ = false;
  bool has_progressed_ = false;
};

}  // namespace

ImpliedBounds implied_bounds(const Problem& problem, const Hull& hull, const Assumptions& assumptions) {
  Propagation propagation(problem, hull, assumptions);
  ImpliedBounds bounds{.follower = propagation.run(false)};
  bounds.leader = propagation.run(true);
  if (problem.deciders == Deciders::one && assumptions.cutoff < infinity) bounds.follower = bounds.leader;
  return bounds;
}

}  // namespace mlv::presolve
