#include "compiler/problem/parts.hpp"

#include "compiler/problem/disjoint_sets.hpp"

namespace mlv {
namespace {

/// Copies what a problem has into its parts.
class Splitter {
 public:
  Splitter(const Problem& problem, const Partition& partition)
      : problem_(problem),
        partition_(partition),
        parts_(partition.parts),
        own_column_(problem.size(), -1),
        own_row_(problem.rows.size(), -1) {}

  std::vector<Part> parts(const Checkpoint& checkpoint) && {
    for (long step = 0; Part & part : parts_) {
      checkpoint.at_step(step++);
      part.problem = {.source = problem_.source,
                      .deciders = problem_.deciders,
                      .leader = {problem_.leader.name, problem_.leader.sense},
                      .follower = {problem_.follower.name, problem_.follower.sense},
                      .scenarios = {},
                      .risk = problem_.risk};
    }
    for (int column = 0; column < problem_.size(); ++column) copy_column(column);
    for (int row = 0; row < std::ssize(problem_.rows); ++row) {
      checkpoint.at_step(row);
      copy_row(row);
    }
    for (const auto objective : {&Problem::leader, &Problem::follower}) copy_objective(objective);
    for (const Definition& helper : problem_.definitions) copy_definition(helper);
    for (const Scenario& scenario : problem_.scenarios) copy_scenario(scenario, checkpoint);
    return std::move(parts_);
  }

 private:
  void copy_column(int column) {
    if (partition_.of_column[column] < 0) return;
    Part& part = parts_[partition_.of_column[column]];
    own_column_[column] = part.problem.size();
    part.columns.push_back(column);
    part.problem.variables.push_back(problem_.variables[column]);
    part.problem.first_stage_size += problem_.is_first_stage(column) ? 1 : 0;
  }

  void copy_row(int index) {
    if (partition_.of_row[index] < 0) return;
    std::vector<Row>& rows = parts_[partition_.of_row[index]].problem.rows;
    own_row_[index] = static_cast<int>(rows.size());
    Row& row = rows.emplace_back(problem_.rows[index]);
    std::erase_if(row.terms, [&](const Term& term) { return own_column_[term.column] < 0; });
    for (Term& term : row.terms) term.column = own_column_[term.column];
    if (row.condition) row.condition->column = own_column_[row.condition->column];
  }

  void copy_objective(Objective Problem::*objective) {
    (parts_.front().problem.*objective).constant = (problem_.*objective).constant;
    for (const auto& [column, coefficient] : (problem_.*objective).terms) {
      if (own_column_[column] >= 0)
        (parts_[partition_.of_column[column]].problem.*objective).terms.push_back({own_column_[column], coefficient});
    }
  }

  void copy_definition(Definition helper) {
    Problem& own = parts_[partition_.of_column[helper.column]].problem;
    helper.column = own_column_[helper.column];
    helper.factor = own_column_[helper.factor];
    if (helper.kind != Definition::Kind::digit) helper.other = own_column_[helper.other];
    if (helper.rows > 0) helper.row = own_row_[helper.row];
    own.definitions.push_back(helper);
  }

  void copy_scenario(const Scenario& scenario, const Checkpoint& checkpoint) {
    for (Part& part : parts_) {
      checkpoint.at_step(steps_++);
      part.problem.scenarios.push_back({scenario.name, scenario.probability, {}});
    }
    for (Change change : scenario.changes) {
      checkpoint.at_step(steps_++);
      int part = 0;
      if (change.column >= 0) {
        part = partition_.of_column[change.column];
        change.column = own_column_[change.column];
      }
      if (change.row >= 0 && part >= 0) {
        part = partition_.of_row[change.row];
        change.row = own_row_[change.row];
      }
      if (part >= 0) parts_[part].problem.scenarios.back().changes.push_back(change);
    }
  }

  const Problem& problem_;
  const Partition& partition_;
  std::vector<Part> parts_;
  std::vector<int> own_column_;
  std::vector<int> own_row_;
  long steps_ = 0;
};

}  // namespace

Partition independent_parts(const Problem& problem, const std::vector<bool>& left_out) {
  const int columns = problem.size();
  const auto is_in = [&](int column) { return left_out.empty() || !left_out[column]; };
  DisjointSets sets(columns + static_cast<int>(problem.rows.size()));
  const auto enter = [&](int column, int row) {
    if (is_in(column)) sets.join(column, columns + row);
  };
  for (int index = 0; const Row& row : problem.rows) {
    for (const Term& term : row.terms) enter(term.column, index);
    if (row.condition) enter(row.condition->column, index);
    ++index;
  }
  for (const Scenario& scenario : problem.scenarios) {
    for (const Change& change : scenario.changes) {
      if (change.target == Change::Target::coefficient) enter(change.column, change.row);
    }
  }
  for (const Definition& helper : problem.definitions) {
    if (!is_in(helper.column)) continue;
    if (is_in(helper.factor)) sets.join(helper.column, helper.factor);
    if (helper.kind != Definition::Kind::digit && is_in(helper.other)) sets.join(helper.column, helper.other);
    for (int row = helper.row; row < helper.row + helper.rows; ++row) enter(helper.column, row);
  }
  Partition partition{.of_column = std::vector<int>(columns, -1)};
  for (int column = 0; column < columns; ++column) {
    if (!is_in(column)) continue;
    int& part = partition.of_column[sets.find(column)];
    if (part < 0) part = partition.parts++;
    partition.of_column[column] = part;
  }
  for (int row = 0; row < std::ssize(problem.rows); ++row) {
    const int first = sets.find(columns + row);
    partition.of_row.push_back(first < columns ? partition.of_column[first] : 0);
  }
  partition.parts = std::max(partition.parts, 1);
  return partition;
}

Point Part::within(const Point& whole) const {
  const int first = static_cast<int>(whole.first_stage.size());
  Point own{{}, std::vector<std::vector<double>>(whole.second_stage.size())};
  for (int column = 0; column < problem.first_stage_size; ++column)
    own.first_stage.push_back(whole.first_stage[columns[column]]);
  for (std::size_t scenario = 0; scenario < whole.second_stage.size(); ++scenario) {
    for (int column = problem.first_stage_size; column < problem.size(); ++column)
      own.second_stage[scenario].push_back(whole.second_stage[scenario][columns[column] - first]);
  }
  return own;
}

void Part::put(const Point& own, Point& whole) const {
  const int first = static_cast<int>(whole.first_stage.size());
  for (int column = 0; column < problem.first_stage_size; ++column)
    whole.first_stage[columns[column]] = own.first_stage[column];
  for (std::size_t scenario = 0; scenario < own.second_stage.size(); ++scenario) {
    for (int column = problem.first_stage_size; const double value : own.second_stage[scenario])
      whole.second_stage[scenario][columns[column++] - first] = value;
  }
}

std::vector<Part> split(const Problem& problem, const Partition& partition, const Checkpoint& checkpoint) {
  return Splitter(problem, partition).parts(checkpoint);
}

Point origin_of(const Problem& problem) {
  return {std::vector<double>(problem.first_stage_size),
          {problem.scenarios.size(), std::vector<double>(problem.second_stage_size())}};
}

}  // namespace mlv
