#include "compiler/lowering/products.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/helpers.hpp"
#include "compiler/problem/realise.hpp"

namespace mlv::lowering {
namespace {

using Bounds = std::pair<double, double>;
using Kind = Definition::Kind;

constexpr double widest_factor = (1 << most_digits) - 1;

bool is_bounded(const Variable& variable) { return variable.lower > -infinity && variable.upper < infinity; }

std::string_view missing_bounds(const Variable& variable) {
  if (variable.lower > -infinity) return "an upper bound";
  return variable.upper < infinity ? "a lower bound" : "a lower and an upper bound";
}

constexpr const char* bound_hint =
    "give it the tightest bounds that hold where it is declared, as in '>= 0 <= 100'; a constraint does not count";

int digit_count(double width) { return static_cast<int>(std::bit_width(static_cast<unsigned>(width))); }

/// Calls `visit` with every column that a term or a scenario's change mentions.
template <class Visit>
void for_each_mention(Problem& problem, const Visit& visit) {
  for (Row& row : problem.rows) {
    for (Term& term : row.terms) visit(term.column);
  }
  for (Objective* objective : {&problem.leader, &problem.follower}) {
    for (Term& term : objective->terms) visit(term.column);
  }
  for (Scenario& scenario : problem.scenarios) {
    for (Change& change : scenario.changes) {
      if (change.column >= 0) visit(change.column);
    }
  }
}

void add_row(Problem& problem, int helper, std::vector<Term> terms, Bounds limits) {
  normalise(terms);
  problem.rows.push_back({.role = problem.is_first_stage(helper) ? RowRole::first_stage : RowRole::second_stage,
                          .terms = std::move(terms),
                          .lower = limits.first + 0.0,
                          .upper = limits.second + 0.0,
                          .line = problem.variables[helper].line,
                          .helper = true});
}

/// The row that ties an integer to its digits, which are the first of the definitions.
void tie_digits(Problem& problem, std::span<const Definition> definitions) {
  const int whole = definitions.front().factor;
  std::vector<Term> terms{{whole, 1}};
  for (const Definition& digit : definitions) {
    if (digit.kind != Kind::digit || digit.factor != whole) break;
    terms.push_back({digit.column, -std::ldexp(1, digit.other)});
  }
  const double least = least_integer(problem.variables[whole].lower);
  add_row(problem, definitions.front().column, std::move(terms), {least, least});
}

/// Returns the helper's bounds. A row that only repeats one of them is left out.
Bounds tie_product(Problem& problem, const Definition& product, Bounds range) {
  const int helper = product.column;
  const bool is_whole = problem.variables[product.other].integer;
  const double lower = is_whole ? least_integer(range.first) : range.first;
  const double upper = is_whole ? greatest_integer(range.second) : range.second;
  if (lower != 0) add_row(problem, helper, {{helper, 1}, {product.factor, -lower}}, {0, infinity});
  if (upper != 0) add_row(problem, helper, {{helper, 1}, {product.factor, -upper}}, {-infinity, 0});
  add_row(problem, helper, {{product.other, 1}, {helper, -1}, {product.factor, lower}}, {lower, infinity});
  add_row(problem, helper, {{product.other, 1}, {helper, -1}, {product.factor, upper}}, {-infinity, upper});
  Variable& variable = problem.variables[helper];
  variable.lower = std::min(0.0, lower);
  variable.upper = std::max(0.0, upper);
  return {variable.lower, variable.upper};
}

}  // namespace

const Variable& Products::variable(int column) const {
  return column < problem_.size() ? problem_.variables[column] : helpers_[column - problem_.size()].variable;
}

bool Products::is_first_stage(int column) const {
  return column < problem_.size() ? problem_.is_first_stage(column) : helpers_[column - problem_.size()].is_first_stage;
}

/// As the user would write it: a digit goes by the name of its integer.
std::string Products::name(int column) const {
  if (column < problem_.size()) return problem_.variables[column].name;
  const Definition& helper = helpers_[column - problem_.size()].definition;
  return helper.kind == Kind::digit ? name(helper.factor) : name(helper.factor) + " * " + name(helper.other);
}

/// How far a first-stage integer can move; infinity for any other variable.
double Products::width(int column) const {
  const Variable& whole = variable(column);
  if (!whole.integer || !is_first_stage(column)) return infinity;
  return std::max(0.0, greatest_integer(whole.upper) - least_integer(whole.lower));
}

/// The factor that needs the fewest digits comes first. Where neither can have digits, the nearest to it does.
std::pair<int, int> Products::in_order(int left, int right) const {
  const auto rank = [&](int column) {
    return std::tuple(width(column), !is_first_stage(column), !variable(column).integer, column);
  };
  return rank(left) <= rank(right) ? std::pair(left, right) : std::pair(right, left);
}

std::optional<Fault> Products::obstacle(int left, int right, Span place) const {
  const auto [whole, other] = in_order(left, right);
  if (width(whole) <= widest_factor && is_bounded(variable(other))) return std::nullopt;
  const std::string start = fmt::format("the product of '{}' and '{}'", excerpt(name(left)), excerpt(name(right)));
  if (!is_first_stage(whole)) {
    return Fault{place, "nonlinear", start + " is not linear: neither is decided in the first stage",
                 "one factor must be a binary or bounded integer variable of the leader, or of stage 1"};
  }
  if (!variable(whole).integer) {
    return Fault{place, "nonlinear", start + " is not linear: it needs a first-stage factor that is binary or integer",
                 fmt::format("declare '{}' integer, with bounds; for finer steps, write 0.01 * k with an integer k",
                             excerpt(name(whole)))};
  }
  for (const int column : {whole, other}) {
    if (is_bounded(variable(column))) continue;
    return Fault{place, "unbounded-factor",
                 fmt::format("{} needs {} on '{}'", start, missing_bounds(variable(column)), excerpt(name(column))),
                 bound_hint};
  }
  return Fault{
      place, "unbounded-factor",
      fmt::format("{} needs bounds on '{}' that are at most {} apart", start, excerpt(name(whole)), widest_factor),
      "tighten them, or count it in larger units"};
}

int Products::add(Helper helper) {
  helper.definition.column = problem_.size() + static_cast<int>(helpers_.size());
  helper.variable.helper = true;
  helpers_.push_back(std::move(helper));
  return helpers_.back().definition.column;
}

int Products::first_digit(int column, Span place) {
  const auto [known, is_new] = first_digits_.try_emplace(column, problem_.size() + static_cast<int>(helpers_.size()));
  for (int digit = 0; is_new && digit < digit_count(width(column)); ++digit)
    add({{Kind::digit, 0, column, digit}, {.lower = 0, .upper = 1, .integer = true}, place});
  return known->second;
}

int Products::product(int binary, int other, Span place, bool is_random) {
  if (binary == other) return binary;
  const auto [known, is_new] = products_.try_emplace(static_cast<std::uint64_t>(binary) << 32 | other);
  if (is_new) {
    const Variable& bounded = variable(other);
    known->second = add({.definition = {Kind::product, 0, binary, other},
                         .variable = {.lower = std::min(0.0, bounded.lower),
                                      .upper = std::max(0.0, bounded.upper),
                                      .integer = bounded.integer},
                         .place = place,
                         .is_first_stage = is_first_stage(other)});
  }
  if (is_random) helpers_[known->second - problem_.size()].is_kept = true;
  return known->second;
}

std::span<const Term> Products::expand(int left, int right, Span place, bool is_random) {
  const auto [whole, other] = in_order(left, right);
  const double least = least_integer(variable(whole).lower);
  const int digits = digit_count(width(whole));
  terms_.clear();
  if (least != 0) terms_.push_back({other, least});
  const int first = least == 0 && digits == 1 ? whole : first_digit(whole, place);
  for (int digit = 0; digit < digits; ++digit)
    terms_.push_back({product(first + digit, other, place, is_random), std::ldexp(1, digit)});
  return terms_;
}

/// A helper that only an idle `let` mentions is dropped. An integer keeps all its digits, or none.
void Products::keep_those_in_use() {
  const auto keep = [&](int column) {
    if (column >= problem_.size()) helpers_[column - problem_.size()].is_kept = true;
  };
  for_each_mention(problem_, keep);
  for (auto index = std::ssize(helpers_) - 1; index >= 0; --index) {
    if (!helpers_[index].is_kept) continue;
    const auto& [kind, column, factor, other] = helpers_[index].definition;
    keep(factor);
    if (kind == Kind::product) keep(other);
    for (int digit = 0; kind == Kind::digit && digit < digit_count(width(factor)); ++digit)
      keep(column - other + digit);
  }
}

/// Puts each stage's helpers after its other variables. Returns the new column of each old one.
std::vector<int> Products::place_columns() {
  std::vector<int> moved(problem_.size() + helpers_.size(), -1);
  std::vector<Variable> variables;
  variables.reserve(moved.size());
  int first_stage_size = 0;
  for (const bool is_first : {true, false}) {
    first_stage_size = static_cast<int>(variables.size());
    for (int column = 0; column < std::ssize(moved); ++column) {
      const bool is_dropped = column >= problem_.size() && !helpers_[column - problem_.size()].is_kept;
      if (is_first_stage(column) != is_first || is_dropped) continue;
      moved[column] = static_cast<int>(variables.size());
      variables.push_back(variable(column));
    }
  }
  problem_.variables = std::move(variables);
  problem_.first_stage_size = first_stage_size;
  for_each_mention(problem_, [&](int& column) { column = moved[column]; });
  for (Row& row : problem_.rows) normalise(row.terms);
  normalise(problem_.leader.terms);
  normalise(problem_.follower.terms);
  return moved;
}

/// For each column, over all scenarios. Throws Fault where one of them leaves a factor without a bound.
std::vector<Bounds> Products::widest_bounds(std::span<const Span> places) const {
  std::vector<Bounds> bounds;
  bounds.reserve(problem_.variables.size());
  for (const Variable& each : problem_.variables) bounds.emplace_back(each.lower, each.upper);
  for (const Scenario& scenario : problem_.scenarios) {
    for (const Change& change : scenario.changes) {
      const bool is_lower = change.target == Change::Target::variable_lower;
      if (!is_lower && change.target != Change::Target::variable_upper) continue;
      if (std::isinf(change.value) && places[change.column].end > 0) {
        throw Fault{places[change.column], "unbounded-factor",
                    fmt::format("this product needs {} bound on '{}', which has none in scenario '{}'",
                                is_lower ? "a lower" : "an upper", name(change.column), scenario.name),
                    bound_hint};
      }
      Bounds& range = bounds[change.column];
      range = {is_lower ? std::min(range.first, change.value) : range.first,
               is_lower ? range.second : std::max(range.second, change.value)};
    }
  }
  return bounds;
}

void Products::finish(const FaultLog& reporter) {
  if (helpers_.empty()) return;
  keep_those_in_use();
  for (Helper& helper : helpers_) {
    const auto& [kind, column, factor, other] = helper.definition;
    const auto in_product = [&](int part) {
      const std::string& text = variable(part).name;
      return part < problem_.size() ? text : "(" + text + ")";
    };
    helper.variable.name = kind == Kind::digit ? fmt::format("digit {} of {}", other, in_product(factor))
                                               : fmt::format("{} * {}", in_product(factor), in_product(other));
    helper.variable.line = reporter.line_of(helper.place);
  }
  const std::vector<int> moved = place_columns();
  std::vector<Span> places(problem_.size());  // For each bounded factor, a product that it stands in.
  for (const Helper& helper : helpers_) {
    if (!helper.is_kept) continue;
    const auto& [kind, column, factor, other] = helper.definition;
    problem_.definitions.push_back({kind, moved[column], moved[factor], kind == Kind::digit ? other : moved[other]});
    if (kind == Kind::product) places[moved[other]] = helper.place;
  }
  std::ranges::sort(problem_.definitions, {}, &Definition::column);
  std::vector<Bounds> bounds = widest_bounds(places);
  for (std::span<const Definition> rest = problem_.definitions; !rest.empty(); rest = rest.subspan(1)) {
    const Definition& helper = rest.front();
    if (helper.kind == Kind::product) {
      bounds[helper.column] = tie_product(problem_, helper, bounds[helper.other]);
    } else if (helper.other == 0) {
      tie_digits(problem_, rest);
    }
  }
}

}  // namespace mlv::lowering
