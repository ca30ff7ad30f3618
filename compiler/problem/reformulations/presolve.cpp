#include "compiler/problem/reformulations/presolve.hpp"

#include "compiler/problem/parts.hpp"
#include "compiler/problem/reformulations/centring.hpp"

namespace mlv {
namespace {

using presolve::Workspace;

/// Later passes seldom find more, and a chain of implications could go on for as many as there are rows.
constexpr int max_passes = 8;
/// Of the sum of its terms' sizes: how far rounding may put off an objective whose terms were regrouped.
constexpr double regrouping_noise = 1e-14;

void reduce(Workspace& workspace, presolve::Keeping keeping) {
  for (int pass = 0; pass < max_passes; ++pass) {
    const presolve::Reductions before = workspace.reductions;
    presolve::reduce_rows(workspace);
    presolve::fix_by_duality(workspace, keeping);
    presolve::substitute_singleton_columns(workspace, keeping);
    // Hashing is dearer than the rest, so it waits until that has thinned the problem out.
    if (pass == 1 || (pass == 0 && workspace.reductions == before)) {
      presolve::merge_duplicate_rows(workspace);
      presolve::fix_dominated_columns(workspace, keeping);
    }
    if (workspace.reductions == before) return;
  }
}

/// Gives an objective the costs and the constant that the substitutions have left it.
void regroup(const Workspace& workspace, presolve::Range Workspace::Column::*cost, double offset,
             Objective& objective) {
  const double sign = sign_of(objective.sense);
  std::vector<double> core(workspace.columns.size());
  for (const Term& term : objective.terms) core[term.column] = term.coefficient;
  objective.terms.clear();
  for (int index = 0; const Workspace::Column& column : workspace.columns) {
    const double value = column.has_random_cost ? core[index] : sign * (column.*cost).low;
    if (value != 0 && !column.is_substituted) objective.terms.push_back({index, value});
    ++index;
  }
  objective.constant += sign * offset;
}

/// The problem as the workspace has it, in the old places and without names. A dead row has no terms. A side that is
/// known to hold stays where its row is otherwise as it was, so that an equation remains one.
Problem edited(Workspace& workspace) {
  const Problem& original = workspace.problem;
  Problem problem{.source = original.source,
                  .deciders = original.deciders,
                  .variables = original.variables,
                  .first_stage_size = original.first_stage_size,
                  .rows = std::vector<Row>(original.rows.size()),
                  .leader = original.leader,
                  .follower = original.follower,
                  .scenarios = original.scenarios,
                  .risk = original.risk,
                  .definitions = original.definitions};
  for (int index = 0; const Workspace::Column& column : workspace.columns) {
    Variable& variable = problem.variables[index++];
    if (!column.is_frozen) std::tie(variable.lower, variable.upper) = std::pair(column.box.low, column.box.high);
  }
  for (int index = 0; index < std::ssize(problem.rows); ++index) {
    workspace.checkpoint.at_step(index);
    const Workspace::RowState& state = workspace.rows[index];
    if (!state.is_live()) continue;
    Row& row = problem.rows[index] = original.rows[index];
    if (!state.is_edited) continue;
    row.lower = state.lower.low;
    row.upper = state.upper.low;
    row.terms.clear();
    for (const auto& [column, coefficient] : workspace.terms_of(state)) row.terms.push_back({column, coefficient.low});
  }
  if (workspace.substitutions.empty()) return problem;
  regroup(workspace, &Workspace::Column::leader_cost, workspace.leader_offset, problem.leader);
  regroup(workspace, &Workspace::Column::follower_cost, workspace.follower_offset, problem.follower);
  for (Scenario& scenario : problem.scenarios) {
    for (Change& change : scenario.changes) {
      if (change.target == Change::Target::leader_constant)
        change.value += sign_of(problem.leader.sense) * workspace.leader_offset;
      if (change.target == Change::Target::follower_constant)
        change.value += sign_of(problem.follower.sense) * workspace.follower_offset;
    }
  }
  return problem;
}

/// The way between the points of the reduced problem and the original's.
struct Postsolve {
  [[nodiscard]] Point back(const Point& reduced) const {
    const auto middle = fixed.begin() + first_stage_size;
    Point point{{fixed.begin(), middle}, {reduced.second_stage.size(), std::vector<double>(middle, fixed.end())}};
    kept.put(reduced, point);
    for (auto made = substitutions.end(); made != substitutions.begin();) {
      --made;
      if (made->column < first_stage_size) {
        point.first_stage[made->column] = value_of(*made, point.first_stage, {});
        continue;
      }
      for (std::vector<double>& values : point.second_stage)
        values[made->column - first_stage_size] = value_of(*made, point.first_stage, values);
    }
    return point;
  }

  [[nodiscard]] double value_of(const presolve::Substitution& made, std::span<const double> first,
                                std::span<const double> second) const {
    long double sum = made.constant;
    for (const auto& [column, factor] : made.terms)
      sum += static_cast<long double>(factor) *
             (column < first_stage_size ? first[column] : second[column - first_stage_size]);
    return static_cast<double>(sum);
  }

  Part kept;
  int first_stage_size = 0;
  std::vector<double> fixed;  ///< For each of the original's columns; 0 where it is not fixed.
  std::vector<presolve::Substitution> substitutions;
};

}  // namespace

std::optional<Reformulation> presolved(const Problem& problem, const PresolveOptions& options) {
  Workspace workspace(problem, options.checkpoint);
  const auto is_void = [](const Workspace::Column& column) {
    return column.box.low > column.box.high || column.box.low == infinity || column.box.high == -infinity;
  };
  if (std::ranges::any_of(workspace.columns, is_void)) return std::nullopt;
  reduce(workspace, options.keeping);
  if (options.reductions != nullptr) *options.reductions = workspace.reductions;

  Partition partition{.parts = 1};
  std::vector<double> fixed;
  for (const Workspace::Column& column : workspace.columns) {
    partition.of_column.push_back(column.is_gone() ? -1 : 0);
    fixed.push_back(column.is_gone() && !column.is_substituted ? column.box.low : 0);
  }
  for (const Workspace::RowState& row : workspace.rows) partition.of_row.push_back(row.is_live() ? 0 : -1);
  const presolve::Reductions only_sides{.redundant_sides = workspace.reductions.redundant_sides};
  if (workspace.reductions == only_sides && std::ranges::count(partition.of_column, -1) == 0 &&
      std::ranges::count(partition.of_row, -1) == 0)
    return std::nullopt;

  Reformulation whole{std::make_shared<const Problem>(edited(workspace))};
  if (std::ranges::count(fixed, 0.0) < problem.size()) whole = shifted(*whole.problem, fixed);
  const auto way = std::make_shared<const Postsolve>(
      Postsolve{std::move(split(*whole.problem, partition, options.checkpoint).front()), problem.first_stage_size,
                std::move(fixed), std::move(workspace.substitutions)});
  return Reformulation{.problem = {way, &way->kept.problem},
                       .back = [way](const Point& point) { return way->back(point); },
                       .forth = [way](const Point& point) { return way->kept.within(point); },
                       .objective_noise = whole.objective_noise + regrouping_noise * std::abs(workspace.leader_offset)};
}

}  // namespace mlv
