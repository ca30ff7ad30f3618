#include "compiler/problem/reformulations/tightening.hpp"

#include <map>
#include <span>

#include "compiler/problem/change.hpp"
#include "compiler/problem/decimal.hpp"
#include "compiler/problem/natural_sizes.hpp"
#include "compiler/problem/realise.hpp"

namespace mlv {
namespace {

using presolve::Inequality;
using presolve::Range;
using presolve::RangeTerm;
using Target = Change::Target;

/// A coefficient or a bound is replaced where it is so many times what is needed. Others harm no arithmetic.
constexpr double least_gain = 100;
/// Of a natural size: what a derived number must be, or else 0.
constexpr double least_share = 1e-3;
/// Smaller bounds stay, however loose.
constexpr double least_loose_bound = 1e5;
/// A greater derived constant must leave the digits of the side as they are.
constexpr double greatest_safe_constant = 1e7;

/// An integer column whose leaving one value relaxes a side.
struct Switch {
  int column = 0;
  double at = 0;   ///< The value at which the side binds.
  double way = 1;  ///< -1 where that is the column's least value, and else 1.
};

/// The new form of one side.
struct Rewrite {
  const Inequality* side = nullptr;
  std::vector<Switch> switches;
  double constant = 0;
};

/// What the rewrites rest on.
struct Knowledge {
  /// Without the boxes, which take longest.
  Knowledge(const Problem& problem, const Checkpoint& checkpoint)
      : hull(presolve::hull_of(problem, checkpoint)), sizes(presolve::natural_sizes(problem, hull)) {}

  [[nodiscard]] std::span<const Range> box_for(const Inequality& side) const {
    return side.role == RowRole::second_stage ? boxes.follower : boxes.leader;
  }

  /// At the columns' natural sizes.
  [[nodiscard]] double least_term(const Inequality& side) const {
    double least = infinity;
    for (const auto& [column, coefficient] : side.terms) {
      if (coefficient.magnitude() > 0) least = std::min(least, coefficient.magnitude() * sizes[column]);
    }
    return std::isinf(least) ? 1 : least;
  }

  presolve::Hull hull;
  std::vector<double> sizes;
  presolve::ImpliedBounds boxes;
};

Target target_of(const Inequality& side) { return side.sign > 0 ? Target::row_upper : Target::row_lower; }

/// The most that a side's terms can be, but for those of some columns.
long double greatest_rest(const Inequality& side, std::span<const Range> box, std::span<const Switch> left_out = {}) {
  long double sum = 0;
  for (const RangeTerm& term : side.terms) {
    if (std::ranges::find(left_out, term.column, &Switch::column) == left_out.end())
      sum += presolve::greatest_product(term.coefficient, box[term.column]);
  }
  return sum;
}

/// A limit that is all but 0 for its natural size would be a disparity of its own, so it moves up to 0 or to that size.
double not_tiny(double limit, double size) {
  return std::abs(limit) >= least_share * size ? short_ceiling(limit) : limit > 0 ? short_ceiling(size) : 0;
}

/// The constant that lets the rest of a side pass a limit.
double constant_for(const Inequality& side, const Knowledge& known, std::span<const Switch> switches, double limit) {
  const auto excess = static_cast<double>(greatest_rest(side, known.box_for(side), switches) - limit);
  return not_tiny(std::max(0.0, excess), known.least_term(side));
}

std::optional<Rewrite> for_condition(const Inequality& side, const Knowledge& known) {
  const double constant = constant_for(side, known, {}, side.limit.low);
  const bool keeps_digits = side.limit.low == side.limit.high && side.limit.low + constant - constant == side.limit.low;
  if (constant == infinity || (constant > greatest_safe_constant && !keeps_digits)) return std::nullopt;
  const bool value = side.condition->value;
  return Rewrite{&side, {{side.condition->column, value ? 1.0 : 0.0, value ? 1.0 : -1.0}}, constant};
}

/// The switches' own bounds count here, so that the new side implies the old one wherever they hold.
std::optional<Rewrite> for_big_m(const Problem& problem, const Inequality& side, const Knowledge& known) {
  const std::span<const Range> box = known.box_for(side);
  const auto excess = static_cast<double>(greatest_rest(side, box) - side.limit.low);
  const double least = known.least_term(side);
  Rewrite rewrite{&side};
  long double taken = 0;
  for (const auto& [column, coefficient] : side.terms) {
    const double way = coefficient.low > 0 ? 1 : -1;
    const double at = way > 0 ? known.hull.upper[column].high : known.hull.lower[column].low;
    const bool is_big = coefficient.times(way).low > least_gain * std::max(excess, least);
    if (!problem.variables[column].integer || !is_big || at != (way > 0 ? box[column].high : box[column].low)) continue;
    rewrite.switches.push_back({column, at, way});
    taken += presolve::greatest_product(coefficient, {at, at});
  }
  if (rewrite.switches.empty()) return std::nullopt;
  rewrite.constant = constant_for(side, known, rewrite.switches, decimal_difference(side.limit.low, taken));
  return rewrite;
}

/// Rewrites a side of a row in one scenario, or in the core.
void rewrite_side(const Rewrite& rewrite, Row& row) {
  const double sign = rewrite.side->sign;
  double& limit = sign > 0 ? row.upper : row.lower;
  long double taken = 0;
  double given = 0;
  for (const auto& [column, at, way] : rewrite.switches) {
    const double old = coefficient_of(row.terms, column);
    if (!row.condition) taken += static_cast<long double>(old) * at;
    set_coefficient(row.terms, column, (row.condition ? old : 0) + sign * way * rewrite.constant);
    given += sign * way * rewrite.constant * at;
  }
  limit = decimal_difference(limit, taken) + given;
  row.condition.reset();
}

/// Applies rewrites to the core and to each scenario's changes.
void apply_rewrites(const std::map<int, Rewrite>& rewrites, Problem& problem) {
  std::map<int, Row> old;
  for (const auto& [row, rewrite] : rewrites) {
    old[row] = problem.rows[row];
    rewrite_side(rewrite, problem.rows[row]);
  }
  for (Scenario& scenario : problem.scenarios) {
    std::map<int, Row> own;
    std::erase_if(scenario.changes, [&](const Change& change) {
      if (change.row < 0 || !rewrites.contains(change.row)) return false;
      apply(change, own.try_emplace(change.row, old[change.row]).first->second);
      return true;
    });
    for (auto& [index, row] : own) {
      rewrite_side(rewrites.at(index), row);
      const Row& core = problem.rows[index];
      add_difference(scenario.changes, {Target::row_lower, index, -1, row.lower}, core.lower);
      add_difference(scenario.changes, {Target::row_upper, index, -1, row.upper}, core.upper);
      add_differences(scenario.changes, Target::coefficient, index, row.terms, core.terms);
    }
  }
}

/// Moves the lower sides of some rows to new rows at the end. Returns each one's new place.
std::map<int, int> split_rows(const std::vector<int>& rows, Problem& problem) {
  std::map<int, int> places;
  for (const int index : rows) {
    places[index] = static_cast<int>(problem.rows.size());
    Row lower = problem.rows[index];
    lower.upper = infinity;
    if (!lower.name.empty()) lower.name += ".lower";
    problem.rows[index].lower = -infinity;
    problem.rows.push_back(std::move(lower));
  }
  for (Scenario& scenario : problem.scenarios) {
    for (std::size_t k = places.empty() ? 0 : scenario.changes.size(); k-- > 0;) {
      Change change = scenario.changes[k];
      if (!places.contains(change.row) || change.target == Target::row_upper) continue;
      change.row = places[change.row];
      if (change.target == Target::coefficient) scenario.changes.push_back(change);
      if (change.target == Target::row_lower) scenario.changes[k] = change;
    }
  }
  return places;
}

/// The implied bounds that replace very loose ones.
std::map<std::pair<Target, int>, double> tighter_bounds(const Knowledge& known) {
  const std::span<const Range> box = known.boxes.follower;
  std::map<std::pair<Target, int>, double> bounds;
  for (int column = 0; column < std::ssize(box); ++column) {
    for (const double sign : {1.0, -1.0}) {
      const Range given = (sign > 0 ? known.hull.upper : known.hull.lower)[column].times(sign);
      if (given.low < least_loose_bound || given.low == infinity) continue;
      const double implied = not_tiny(box[column].times(sign).high, known.sizes[column]);
      if (least_gain * std::abs(implied) < given.low)
        bounds[{sign > 0 ? Target::variable_upper : Target::variable_lower, column}] = sign * implied + 0.0;
    }
  }
  return bounds;
}

/// Whether some bound or some integer column's coefficient is large enough for implied bounds to replace it.
bool has_large_numbers(const Problem& problem, const Knowledge& known) {
  const auto is_loose = [](double bound) { return bound >= least_loose_bound && bound < infinity; };
  for (int column = 0; column < problem.size(); ++column) {
    if (is_loose(known.hull.upper[column].low) || is_loose(-known.hull.lower[column].high)) return true;
  }
  return std::ranges::any_of(known.hull.inequalities, [&](const Inequality& side) {
    const double large = least_gain * known.least_term(side);
    return std::ranges::any_of(side.terms, [&](const RangeTerm& term) {
      return term.coefficient.magnitude() > large && problem.variables[term.column].integer;
    });
  });
}

std::optional<Problem> rewritten(const Problem& problem, const presolve::Assumptions& assumptions, bool takes_all) {
  Knowledge known(problem, assumptions.checkpoint);
  if (!has_conditions(problem) && !has_large_numbers(problem, known)) return std::nullopt;
  known.boxes = presolve::implied_bounds(problem, known.hull, assumptions);
  std::vector<int> sides(problem.rows.size());
  for (const Inequality& side : known.hull.inequalities) ++sides[side.row];
  std::vector<Rewrite> found;
  std::vector<int> two_sided;
  for (const Inequality& side : known.hull.inequalities) {
    assumptions.checkpoint.at_step(side.row);
    std::optional<Rewrite> rewrite = side.condition                      ? for_condition(side, known)
                                     : takes_all && sides[side.row] == 1 ? for_big_m(problem, side, known)
                                                                         : std::nullopt;
    if (!rewrite) continue;
    found.push_back(std::move(*rewrite));
    if (sides[side.row] == 2 && (two_sided.empty() || two_sided.back() != side.row)) two_sided.push_back(side.row);
  }
  auto bounds = tighter_bounds(known);
  if (!takes_all) bounds.clear();
  const auto is_idle = [&](const Row& row) { return row.condition && sides[&row - problem.rows.data()] == 0; };
  if (found.empty() && bounds.empty() && std::ranges::none_of(problem.rows, is_idle)) return std::nullopt;

  Problem result = problem;
  for (std::size_t row = 0; row < sides.size(); ++row) {
    if (sides[row] == 0) result.rows[row].condition.reset();
  }
  const std::map<int, int> lower_sides = split_rows(two_sided, result);
  std::map<int, Rewrite> rewrites;
  for (Rewrite& rewrite : found) {
    const int row = rewrite.side->row;
    const bool has_moved = target_of(*rewrite.side) == Target::row_lower && lower_sides.contains(row);
    rewrites[has_moved ? lower_sides.at(row) : row] = std::move(rewrite);
  }
  apply_rewrites(rewrites, result);
  for (const auto& [place, value] : bounds) apply({place.first, -1, place.second, value}, result);
  for (Scenario& scenario : result.scenarios)
    std::erase_if(scenario.changes, [&](const Change& change) {
      return bounds.contains({change.target, change.column});
    });
  return result;
}

}  // namespace

std::optional<Problem> tightened(const Problem& problem, const presolve::Assumptions& assumptions) {
  return rewritten(problem, assumptions, true);
}

Problem with_derived_constants(const Problem& problem) {
  Problem result = problem;
  for (const bool uses_costs : {false, true}) {
    if (!has_conditions(result)) break;
    if (std::optional<Problem> fewer = rewritten(result, {uses_costs}, false)) result = std::move(*fewer);
  }
  return result;
}

bool has_conditions(const Problem& problem) {
  return std::ranges::any_of(problem.rows, [](const Row& row) { return row.condition.has_value(); });
}

}  // namespace mlv
