#include "compiler/formats/flat/portable_form.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "compiler/formats/flat/capacity.hpp"
#include "compiler/formats/random_places.hpp"
#include "compiler/formats/text/conventions.hpp"
#include "compiler/problem/realise.hpp"
#include "compiler/problem/reformulations/extensive_form.hpp"
#include "compiler/problem/reformulations/tightening.hpp"

namespace mlv {
namespace {

using Target = Change::Target;

/// A bound this near a whole number is taken to miss it by rounding alone.
constexpr double rounding_tolerance = 1e-9;

double whole_lower(double bound) { return 0 + std::ceil(bound - rounding_tolerance); }
double whole_upper(double bound) { return std::floor(bound + rounding_tolerance); }

bool has_stages(FlatFormat format) { return format == FlatFormat::mibs || format == FlatFormat::smps; }

template <typename Visit>
void for_each_change(Problem& flat, Visit visit) {
  for (Scenario& scenario : flat.scenarios) {
    for (Change& change : scenario.changes) visit(change);
  }
}

/// What is dropped here has no effect on any decision.
void trim_follower(Problem& flat) {
  std::erase_if(flat.follower.terms,
                [&](const Term& term) { return flat.deciders == Deciders::one || flat.is_first_stage(term.column); });
  flat.follower.constant = 0;
  for (Scenario& scenario : flat.scenarios) {
    std::erase_if(scenario.changes, [](const Change& change) {
      return change.target == Target::follower_cost || change.target == Target::follower_constant;
    });
  }
}

void restate_bounds(Problem& flat) {
  std::vector<int> upper_row(flat.size(), -1);
  for (int column = 0; column < flat.size(); ++column) {
    Variable& variable = flat.variables[column];
    if (variable.integer) {
      variable.lower = whole_lower(variable.lower);
      variable.upper = whole_upper(variable.upper);
    }
    if (variable.lower <= variable.upper) continue;
    upper_row[column] = static_cast<int>(flat.rows.size());
    flat.rows.push_back({variable.name + "#upper",
                         flat.is_first_stage(column) ? RowRole::first_stage : RowRole::second_stage,
                         {{column, 1}},
                         -infinity,
                         variable.upper});
    variable.upper = infinity;
  }
  for_each_change(flat, [&](Change& change) {
    const bool is_upper = change.target == Target::variable_upper;
    if (!is_upper && change.target != Target::variable_lower) return;
    if (flat.variables[change.column].integer) {
      change.value = is_upper ? whole_upper(change.value) : whole_lower(change.value);
    }
    if (is_upper && upper_row[change.column] >= 0)
      change = {Target::row_upper, upper_row[change.column], -1, change.value};
  });
}

/// For the constant, and for a stage that has no column. A random constant belongs to the second stage.
void add_fixed_columns(Problem& flat, FlatFormat format) {
  // MibS has stronger cuts where all columns are integer.
  const bool integer = format == FlatFormat::mibs && std::ranges::all_of(flat.variables, &Variable::integer);
  std::vector<bool> is_second(flat.first_stage_size, false);
  is_second.resize(flat.size(), true);
  const auto add = [&](const char* name, double value, bool in_second_stage) {
    flat.variables.push_back({name, value, value, integer});
    is_second.push_back(in_second_stage);
  };
  const auto lacks = [&](bool stage) {
    return std::find(is_second.begin(), is_second.end(), stage) == is_second.end();
  };
  bool is_random = false;
  for_each_change(flat, [&](Change& change) {
    if (change.target != Target::leader_constant) return;
    change = {Target::leader_cost, -1, flat.size(), change.value};
    is_random = true;
  });
  if (is_random || flat.leader.constant != 0) {
    flat.leader.terms.push_back({flat.size(), std::exchange(flat.leader.constant, 0)});
    add("constant", 1, is_random);
  }
  if (lacks(false)) add("empty", 0, false);
  if (has_stages(format) && lacks(true)) add("empty", 0, true);
  move_to_second_stage(flat, is_second);
}

bool fits_one_row(const Row& row, const RowShape& shape, FlatFormat format) {
  if (!shape.has_lower || !shape.has_upper || shape.is_equality) return true;
  return format != FlatFormat::lp && !row.condition && !shape.has_random_side && row.lower < row.upper &&
         row.lower + (row.upper - row.lower) == row.upper;
}

/// The rows that state the two sides of a row, which are mostly one; -1 where it is left out.
struct NewRows {
  int lower = -1;
  int upper = -1;
};

void move_changes(Problem& flat, const std::vector<NewRows>& moved) {
  for (Scenario& scenario : flat.scenarios) {
    std::vector<Change> changes;
    const auto keep = [&](Change change, int row) {
      change.row = row;
      if (change.value != core_value(flat, change)) changes.push_back(change);
    };
    for (const Change& change : scenario.changes) {
      const NewRows rows = change.row < 0 ? NewRows() : moved[change.row];
      if (change.row >= 0 && rows.lower < 0) continue;
      keep(change, change.target == Target::row_upper ? rows.upper : rows.lower);
      if (change.target == Target::coefficient && rows.upper != rows.lower) keep(change, rows.upper);
    }
    scenario.changes = std::move(changes);
  }
}

void restate_rows(Problem& flat, FlatFormat format) {
  const std::vector<RowShape> shapes = row_shapes(flat);
  std::vector<NewRows> moved(shapes.size());
  std::vector<Row> rows;
  rows.reserve(flat.rows.size());
  const auto add_stage = [&](RowRole stage) {
    const std::size_t before = rows.size();
    for (std::size_t number = 0; number < shapes.size(); ++number) {
      Row& row = flat.rows[number];
      if ((row.role == RowRole::second_stage) != (stage == RowRole::second_stage)) continue;
      if (!shapes[number].has_lower && !shapes[number].has_upper) continue;
      if (row.name.empty()) row.name = fmt::format("row{}", number + 1);
      moved[number].lower = static_cast<int>(rows.size());
      if (!fits_one_row(row, shapes[number], format)) {
        rows.push_back({.name = row.name + "#lower",
                        .role = row.role,
                        .terms = row.terms,
                        .lower = row.lower,
                        .condition = row.condition});
        row.name += "#upper";
        row.lower = -infinity;
      }
      moved[number].upper = static_cast<int>(rows.size());
      rows.push_back(std::move(row));
    }
    // An AUX file lists the follower's rows, so MibS's leader needs none.
    const bool needs_row = format != FlatFormat::mibs || stage == RowRole::second_stage;
    if (needs_row && rows.size() == before) rows.push_back({.name = "empty", .role = stage, .lower = 0});
  };
  add_stage(RowRole::first_stage);
  if (has_stages(format)) add_stage(RowRole::second_stage);
  flat.rows = std::move(rows);
  move_changes(flat, moved);
}

template <typename Named>
std::vector<std::string*> names_of(std::vector<Named>& items, const char* fallback) {
  std::vector<std::string*> names;
  names.reserve(items.size() + 1);
  for (Named& item : items) {
    if (item.name.empty()) item.name = fallback;
    names.push_back(&item.name);
  }
  return names;
}

void rename(Problem& flat, FlatFormat format) {
  make_names_safe(names_of(flat.variables, "column"), format);
  make_names_safe(names_of(flat.scenarios, "scenario"), format);
  std::vector<std::string*> names = names_of(flat.rows, "row");
  if (flat.leader.name.empty()) flat.leader.name = "objective";
  names.push_back(&flat.leader.name);
  make_names_safe(names, format);
}

Problem restated(const Problem& problem, FlatFormat format) {
  check_capacity(problem, format);
  Problem flat = !has_stages(format)             ? extensive_form(problem)
                 : problem.scenarios.size() == 1 ? realise(problem, problem.scenarios.front())
                                                 : problem;
  trim_follower(flat);
  restate_bounds(flat);
  add_fixed_columns(flat, format);
  restate_rows(flat, format);
  check_numbers(flat);
  rename(flat, format);
  return flat;
}

}  // namespace

Problem portable_form(const Problem& problem, FlatFormat format) {
  return has_conditions(problem) ? restated(with_derived_constants(problem), format) : restated(problem, format);
}

}  // namespace mlv
