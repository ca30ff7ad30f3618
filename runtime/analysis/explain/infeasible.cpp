#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/analysis/explain/causes.hpp"
#include "runtime/analysis/explain/explain.hpp"
#include "runtime/analysis/feasibility.hpp"
#include "runtime/engine/milp_solver.hpp"
#include "runtime/second_stage/reaction_subproblem.hpp"

namespace mlv {
namespace {

/// The first stage with some scenarios' second stages, and where each row and column comes from.
struct Part {
  struct Origin {
    int index = 0;
    int scenario = -1;
  };

  Part(const Problem& problem, std::span<const int> scenarios, bool with_coupling) : program(first_stage_of(problem)) {
    for (int column = 0; column < problem.first_stage_size; ++column) columns.push_back({column});
    for (int row = 0; row < std::ssize(problem.rows); ++row) {
      if (problem.rows[row].role == RowRole::first_stage) rows.push_back({row});
    }
    for (const int scenario : scenarios) add(realise(problem, problem.scenarios[scenario]), scenario, with_coupling);
  }

  void add(Problem realised, int scenario, bool with_coupling) {
    const int shift = program.columns() - realised.first_stage_size;
    for (int column = realised.first_stage_size; column < realised.size(); ++column) {
      const Variable& variable = realised.variables[column];
      program.add_column({variable.lower, variable.upper}, 0, variable.integer);
      columns.push_back({column, scenario});
    }
    for (int index = 0; index < std::ssize(realised.rows); ++index) {
      Row& row = realised.rows[index];
      if (row.role == RowRole::first_stage || (row.role == RowRole::coupling && !with_coupling)) continue;
      for (Term& term : row.terms) term.column += realised.is_first_stage(term.column) ? 0 : shift;
      program.add_row({std::move(row.terms), row.lower, row.upper});
      rows.push_back({index, scenario});
    }
  }

  LinearProgram program;
  std::vector<Origin> columns;
  std::vector<Origin> rows;
};

/// A scenario that no first decision serves, if a short search finds one.
std::optional<Part> hopeless_scenario(const Problem& problem, bool with_coupling, const Stop& stop) {
  for (int scenario = 0; scenario < std::ssize(problem.scenarios) && stop.elapsed() < explanation_seconds / 4;
       ++scenario) {
    Part alone(problem, std::span(&scenario, 1), with_coupling);
    if (!solve_milp(alone.program, stop).found()) return alone;
  }
  return std::nullopt;
}

/// Starts from no scenario, and adds one that the last first decision fails in, until there is no decision left.
/// Nothing where one serves them all.
std::optional<Part> infeasible_part(const Problem& problem, bool with_coupling, const Stop& stop) {
  Problem rows_alone = problem;
  for (Row& row : rows_alone.rows) {
    if (row.role == RowRole::coupling && !with_coupling) row = {.role = row.role};
  }
  for (Scenario& scenario : rows_alone.scenarios) {
    std::erase_if(scenario.changes, [&](const Change& change) {
      return !with_coupling && change.row >= 0 && problem.rows[change.row].role == RowRole::coupling;
    });
  }
  rows_alone = without_objectives(without_follower(std::move(rows_alone)));
  ReactionSubproblem subproblem(rows_alone, stop, 0);
  for (std::vector<int> scenarios;;) {
    if (scenarios.size() > 1) {
      Part alone(problem, std::span(scenarios).last(1), with_coupling);
      if (!solve_milp(alone.program, stop).found()) return alone;
    }
    Part part(problem, scenarios, with_coupling);
    const MilpResult point = solve_milp(part.program, stop);
    if (!point.found())
      return scenarios.size() > 1 ? hopeless_scenario(problem, with_coupling, stop).value_or(part) : part;
    const int failed = subproblem.evaluate(std::span(point.point).first(problem.first_stage_size)).scenario;
    if (failed < 0 || std::ranges::count(scenarios, failed) > 0) return std::nullopt;
    scenarios.push_back(failed);
  }
}

std::string place_of(const Problem& problem, const std::set<int>& scenarios) {
  if (scenarios.size() < 2) return scenarios.empty() ? "" : in_scenario(problem, *scenarios.begin());
  std::vector<std::string> names;
  for (const int scenario : scenarios) {
    if (names.size() < 10) names.push_back(fmt::format("'{}'", problem.scenarios[scenario].name));
  }
  return fmt::format(" in all of the scenarios {}{}", fmt::join(names, ", "),
                     scenarios.size() > names.size() ? " and more" : "");
}

std::string advice(bool is_irreducible) {
  return is_irreducible ? "each of the following is needed for the conflict: mend or drop any one"
                        : "the conflict lies among the following, though fewer of them may do";
}

Diagnostics name_conflict(const Problem& problem, const Part& part, const char* code, std::string_view cause,
                          const Stop& stop) {
  std::vector<char> given(part.rows.size());
  std::ranges::transform(part.rows, given.begin(), [&](Part::Origin row) { return problem.rows[row.index].helper; });
  const Conflict conflict = conflict_in(part.program, given, stop);
  Diagnostics found(1);
  std::set<int> scenarios;
  const auto add = [&](Part::Origin origin, int line, const char* kind, const std::string& what) {
    if (origin.scenario >= 0) scenarios.insert(origin.scenario);
    if (found.size() <= max_named)
      found.push_back(
          finding(problem, line, kind, what + (origin.scenario < 0 ? "" : in_scenario(problem, origin.scenario))));
  };
  for (const int index : conflict.rows) {
    const Row& row = problem.rows[part.rows[index].index];
    add(part.rows[index], row.line, "conflicting-constraint", describe(row));
  }
  for (const auto& [column, is_upper] : conflict.bounds) {
    const Variable& variable = problem.variables[part.columns[column].index];
    if (variable.helper) continue;
    add(part.columns[column], variable.line, "conflicting-bound",
        fmt::format("the bound {} {} {:.10g}", variable.name,
                    is_upper ? "<=" : ">=", (is_upper ? part.program.upper : part.program.lower)[column] + 0.0));
  }
  found.front() = {.code = code,
                   .message = fmt::format("{}{}{}", cause, place_of(problem, scenarios),
                                          conflict.needs_integers ? ", since some variables must be integer" : ""),
                   .hint = advice(conflict.is_irreducible)};
  if (found.size() > max_named) found.front().hint += fmt::format("; only the first {} are named", max_named);
  return found;
}

/// Of some rows, few with which the problem is still infeasible, found by whole solves.
IrreducibleSubset rows_at_fault(const Problem& problem, const std::vector<int>& suspects, const Stop& stop) {
  return reduced(suspects, [&](std::span<const int> some) {
    Problem fewer = problem;
    const auto is_dropped = [&](int row) {
      return std::ranges::binary_search(suspects, row) && !std::ranges::binary_search(some, row);
    };
    for (const int row : suspects) {
      if (is_dropped(row)) fewer.rows[row] = {.role = problem.rows[row].role};
    }
    // A pessimistic leader's cost matters, since it may have no bound. Otherwise the first point settles it.
    const bool is_aimless = problem.deciders != Deciders::pessimistic;
    if (is_aimless) fewer.leader.terms.clear();
    for (Scenario& scenario : fewer.scenarios) {
      std::erase_if(scenario.changes, [&](const Change& change) {
        return is_dropped(change.row) || (is_aimless && change.target == Change::Target::leader_cost);
      });
    }
    return ends_as(fewer, Status::infeasible, stop);
  });
}

void name_rows(const Problem& problem, std::span<const int> rows, Diagnostics& found) {
  for (const int row : rows.first(std::min(rows.size(), max_named)))
    found.push_back(finding(problem, problem.rows[row].line, "conflicting-constraint", describe(problem.rows[row])));
}

/// For rows that the engine cannot take or be trusted with. Nothing where some decision meets them all.
Diagnostics name_conflict_by_solves(const Problem& problem, const Stop& stop) {
  const Problem rows_alone = without_objectives(without_follower(problem));
  if (ends_as(rows_alone, Status::infeasible, stop) != true) return {};
  std::vector<int> suspects;
  for (int row = 0; row < std::ssize(problem.rows); ++row) {
    if (!problem.rows[row].helper) suspects.push_back(row);
  }
  const IrreducibleSubset rows = rows_at_fault(rows_alone, suspects, stop);
  const bool is_first =
      std::ranges::all_of(rows.items, [&](int row) { return problem.rows[row].role == RowRole::first_stage; });
  Diagnostics found{{.code = is_first ? "first-stage-conflict" : "second-stage-conflict",
                     .message = rows.items.empty() ? "the variables' bounds conflict"
                                                   : "within the variables' bounds, no decision meets all constraints",
                     .hint = rows.items.empty() ? "" : advice(rows.is_irreducible)}};
  name_rows(problem, rows.items, found);
  return found;
}

/// Some decision meets every row, so the follower's own choice is the cause.
Diagnostics name_coupling_rows(const Problem& problem, const Stop& stop) {
  std::vector<int> coupling;
  for (int row = 0; row < std::ssize(problem.rows); ++row) {
    if (problem.rows[row].role == RowRole::coupling && !problem.rows[row].helper) coupling.push_back(row);
  }
  const IrreducibleSubset rows = rows_at_fault(problem, coupling, stop);
  if (rows.items.empty()) {
    if (problem.deciders != Deciders::pessimistic) return {};
    return {{.code = "worst-reaction-unbounded",
             .message = "whatever the leader does, the follower has optimal reactions that cost the leader without end",
             .hint = "bound the follower's variables"}};
  }
  Diagnostics found{
      {.code = "reaction-breaks-coupling",
       .message = fmt::format("whatever the leader does, {} optimal reaction breaks a coupling constraint",
                              problem.deciders == Deciders::pessimistic ? "some" : "every"),
       .hint = "the follower ignores the leader's constraints; " + advice(rows.is_irreducible)}};
  name_rows(problem, rows.items, found);
  return found;
}

}  // namespace

Diagnostics why_infeasible(const Problem& problem, const Stop& stop) {
  const bool has_follower = problem.deciders != Deciders::one;
  const Conditioning conditioning = conditioning_of(problem);
  const bool suits_engine = !conditioning.conditional_row && !conditioning.row;
  if (!suits_engine) {
    if (Diagnostics found = name_conflict_by_solves(problem, stop); !found.empty()) return found;
  } else if (const Part first(problem, {}, false); !solve_milp(first.program, stop).found()) {
    return name_conflict(
        problem, first, "first-stage-conflict",
        has_follower ? "the leader's own constraints conflict" : "the first stage's own constraints conflict", stop);
  } else if (const std::optional<Part> part = infeasible_part(problem, false, stop)) {
    return name_conflict(problem, *part, "second-stage-conflict", "no first decision leaves a feasible second stage",
                         stop);
  }
  if (!has_follower) return {};
  if (Diagnostics found = second_stage_runaways(problem, stop); !found.empty()) {
    found.insert(
        found.begin(),
        {.code = "follower-unbounded",
         .message = "the follower is unbounded, so it has no optimal reaction to anything",
         .hint = "bound one of the following in the follower's own block; it ignores the leader's constraints"});
    return found;
  }
  if (const std::optional<Part> part = suits_engine ? infeasible_part(problem, true, stop) : std::nullopt)
    return name_conflict(problem, *part, "reaction-breaks-coupling",
                         "every reaction, optimal or not, breaks a coupling constraint", stop);
  return name_coupling_rows(problem, stop);
}

}  // namespace mlv
