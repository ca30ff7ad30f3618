#include "compiler/problem/helpers.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "compiler/problem/realise.hpp"

namespace mlv {
namespace {

using Kind = Definition::Kind;

/// A bound such as 0.1 * 30 misses its integer by no more than this.
constexpr double bound_rounding = 1e-6;

/// Works out the helpers' true values in the order of their columns.
class HelperValues {
 public:
  /// `values` has every column. The problem's core is taken as it stands at each call.
  HelperValues(const Problem& problem, std::vector<double>& values)
      : problem_(problem), values_(values), attaining_rows_(problem.size()) {}

  void fill(std::span<const Definition> definitions) {
    segment_row_ = -1;
    for (const Definition& helper : definitions) values_[helper.column] = value_of(helper);
  }

 private:
  double value_of(const Definition& helper) {
    const double factor = values_[helper.factor];
    switch (helper.kind) {
      case Kind::digit: {
        const double excess = std::round(factor) - least_integer(problem_.variables[helper.factor].lower);
        return std::fmod(std::floor(std::ldexp(std::max(0.0, excess), -helper.other)), 2);
      }
      case Kind::product: return factor * values_[helper.other];
      case Kind::maximum:
      case Kind::minimum: return extremum(helper);
      case Kind::choice: return attaining_rows_[helper.factor] == helper.row ? 1 : 0;
      case Kind::segment: return segment(helper);
      case Kind::positive: return factor > 0 ? 1 : 0;
    }
    return 0;
  }

  [[nodiscard]] double activity_before(const Row& row, int column) const {
    double sum = 0;
    for (const Term& term : row.terms) {
      if (term.column < column) sum += term.coefficient * values_[term.column];
    }
    return sum;
  }

  double extremum(const Definition& helper) {
    const bool is_maximum = helper.kind == Kind::maximum;
    double best = 0;
    for (int index = helper.row; index < helper.row + helper.rows; ++index) {
      const Row& row = problem_.rows[index];
      const double value = (is_maximum ? row.lower : row.upper) - activity_before(row, helper.column);
      if (index > helper.row && (is_maximum ? value <= best : value >= best)) continue;
      best = value;
      attaining_rows_[helper.column] = index;
    }
    return problem_.variables[helper.column].integer ? std::round(best) : best;
  }

  double segment(const Definition& helper) {
    const Row& row = problem_.rows[helper.row];
    if (segment_row_ != helper.row) residual_ = row.lower - activity_before(row, helper.column);
    segment_row_ = helper.row;
    const Variable& variable = problem_.variables[helper.column];
    const double length = coefficient_of(row.terms, helper.column);
    const double wanted = length == 0 ? 0 : residual_ / length;
    const double value = std::min(std::max(wanted, variable.lower), variable.upper);
    // Rounding must not leave a trace for the next segment, which would then count as reached.
    residual_ = value == wanted && length != 0 ? 0 : residual_ - length * value;
    return value;
  }

  const Problem& problem_;
  std::vector<double>& values_;
  std::vector<int> attaining_rows_;  ///< By the column of a maximum or minimum.
  int segment_row_ = -1;
  double residual_ = 0;  ///< What the segments so far leave of that row.
};

/// For each row, the columns that stand in it only in some scenario.
std::vector<std::vector<int>> random_columns(const Problem& problem) {
  std::vector<std::vector<int>> columns(problem.rows.size());
  for (const Scenario& scenario : problem.scenarios) {
    for (const Change& change : scenario.changes) {
      if (change.target == Change::Target::coefficient && core_value(problem, change) == 0)
        columns[change.row].push_back(change.column);
    }
  }
  return columns;
}

bool has_rows(const Definition& helper) { return helper.rows > 0; }

}  // namespace

double least_integer(double lower) { return std::ceil(lower - bound_rounding) + 0.0; }

double greatest_integer(double upper) { return std::floor(upper + bound_rounding); }

void fill_helpers(const Problem& problem, Point& point) {
  if (problem.definitions.empty()) return;
  const int shift = problem.first_stage_size;
  const auto split = std::ranges::lower_bound(problem.definitions, shift, {}, &Definition::column);
  const std::span<const Definition> later(split, problem.definitions.end());
  std::vector<double> values = point.first_stage;
  values.resize(problem.size());
  HelperValues(problem, values).fill({problem.definitions.begin(), split});
  std::copy_n(values.begin(), shift, point.first_stage.begin());
  if (later.empty() || point.second_stage.empty()) return;

  const bool reads_rows = std::ranges::any_of(later, has_rows);
  Problem realised = reads_rows ? realise(problem, {}) : Problem();
  HelperValues second(reads_rows ? realised : problem, values);
  for (std::size_t index = 0; index < point.second_stage.size(); ++index) {
    std::span<const Change> changes;
    if (reads_rows) changes = problem.scenarios[index].changes;
    for (const Change& change : changes) apply(change, realised);
    std::ranges::copy(point.second_stage[index], values.begin() + shift);
    second.fill(later);
    point.second_stage[index].assign(values.begin() + shift, values.end());
    for (Change change : changes) {
      change.value = core_value(problem, change);
      apply(change, realised);
    }
  }
}

const Definition* definition_of(std::span<const Definition> definitions, int column) {
  const auto helper = std::ranges::lower_bound(definitions, column, {}, &Definition::column);
  return helper == definitions.end() || helper->column != column ? nullptr : &*helper;
}

std::vector<bool> with_inputs(const Problem& problem, std::vector<bool> marked) {
  std::vector<std::vector<int>> others;
  if (std::ranges::any_of(problem.definitions, has_rows)) others = random_columns(problem);
  std::vector<bool> is_read(others.size());
  for (auto index = std::ssize(problem.definitions) - 1; index >= 0; --index) {
    const Definition& helper = problem.definitions[index];
    if (!marked[helper.column]) continue;
    marked[helper.factor] = true;
    if (helper.kind == Kind::product) marked[helper.other] = true;
    for (int row = helper.row; row < helper.row + helper.rows; ++row) {
      if (is_read[row]) continue;
      is_read[row] = true;
      for (const Term& term : problem.rows[row].terms) marked[term.column] = true;
      for (const int column : others[row]) marked[column] = true;
    }
  }
  return marked;
}

int declared_column(const Problem& problem, int column) {
  const Definition* const helper = definition_of(problem, column);
  if (helper == nullptr || (helper->kind != Kind::digit && helper->kind != Kind::product)) return column;
  return declared_column(problem, helper->kind == Kind::digit ? helper->factor : helper->other);
}

bool is_factor(const Problem& problem, int column) {
  const auto holds_it = [&](const Row& row) { return coefficient_of(row.terms, column) != 0; };
  const auto is_defined_by_it = [&](const Definition& helper) {
    if (helper.factor == column || (helper.kind == Kind::product && helper.other == column)) return true;
    return problem.is_first_stage(helper.column) &&
           std::ranges::any_of(std::span(problem.rows).subspan(helper.row, helper.rows), holds_it);
  };
  return std::ranges::any_of(problem.definitions, is_defined_by_it) ||
         std::ranges::any_of(problem.rows,
                             [&](const Row& row) { return row.condition && row.condition->column == column; });
}

}  // namespace mlv
