#include "runtime/output/decisions.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <unordered_map>

#include <fmt/core.h>

#include "compiler/problem/names.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/output/table.hpp"

namespace mlv {
namespace {

constexpr std::size_t max_group_lines = 20;
constexpr std::size_t max_stage_lines = 80;
constexpr std::size_t widest_grid = 100;
constexpr std::size_t grid_cells_per_value = 5;

bool is_zero(double value) { return std::abs(value) <= tolerance::shown_zero; }

std::string cell_text(double value) { return is_zero(value) ? "." : number_text(value); }

/// Neighbouring variables that one declaration made, or a run of variables without indexes.
struct Group {
  std::string base;  ///< Empty for the latter.
  std::size_t begin = 0;
  std::size_t end = 0;
  std::vector<std::size_t> nonzeros;
};

std::vector<Group> groups_of(std::span<const Variable> variables, std::span<const Decision> decisions) {
  std::vector<Group> groups;
  for (std::size_t column = 0; column < variables.size(); ++column) {
    if (variables[column].helper) continue;
    SplitName name = split_name(variables[column].name);
    if (name.indexes.empty()) name.base.clear();
    if (groups.empty() || groups.back().base != name.base) groups.push_back({name.base, column});
    groups.back().end = column + 1;
    const auto used = [&](const Decision& decision) { return !is_zero(decision.values[column]); };
    if (std::any_of(decisions.begin(), decisions.end(), used)) groups.back().nonzeros.push_back(column);
  }
  std::erase_if(groups, [](const Group& group) { return group.nonzeros.empty(); });
  return groups;
}

/// The keys along one side of a grid.
struct Axis {
  std::vector<std::string> keys;
  std::unordered_map<std::string, std::size_t> positions;
};

/// The keys at one index that have a value, in the order of the declaration.
Axis axis_of(std::span<const Variable> variables, const Group& group, std::size_t index) {
  constexpr std::size_t unplaced = -1;
  Axis axis;
  for (const std::size_t column : group.nonzeros) {
    axis.positions.emplace(split_name(variables[column].name).indexes[index], unplaced);
  }
  for (std::size_t column = group.begin; column < group.end; ++column) {
    const SplitName name = split_name(variables[column].name);
    const auto found = name.indexes.size() == 2 ? axis.positions.find(name.indexes[index]) : axis.positions.end();
    if (found == axis.positions.end() || found->second != unplaced) continue;
    found->second = axis.keys.size();
    axis.keys.push_back(found->first);
  }
  return axis;
}

/// Nothing unless the group has two indexes, and a grid is no longer than a list, well filled and narrow enough.
std::optional<Table> grid_of(std::span<const Variable> variables, std::span<const double> values, const Group& group) {
  const auto has_two = [&](std::size_t column) { return split_name(variables[column].name).indexes.size() == 2; };
  if (!std::all_of(group.nonzeros.begin(), group.nonzeros.end(), has_two)) return std::nullopt;
  const Axis down = axis_of(variables, group, 0);
  const Axis across = axis_of(variables, group, 1);
  if (down.keys.size() >= group.nonzeros.size() || across.keys.size() > widest_grid ||
      down.keys.size() * across.keys.size() > grid_cells_per_value * group.nonzeros.size()) {
    return std::nullopt;
  }
  Table grid{{group.base}};
  grid.header.insert(grid.header.end(), across.keys.begin(), across.keys.end());
  for (const std::string& key : down.keys) grid.rows.emplace_back(grid.header.size(), ".").front() = key;
  for (const std::size_t column : group.nonzeros) {
    const SplitName name = split_name(variables[column].name);
    std::string& cell = grid.rows[down.positions.at(name.indexes[0])][1 + across.positions.at(name.indexes[1])];
    if (cell != ".") return std::nullopt;  // The keys 1 and "1" read alike.
    cell = cell_text(values[column]);
  }
  const std::string text = table_text(grid);
  if (width_of(std::string_view(text).substr(0, text.find('\n'))) > widest_grid) return std::nullopt;
  return grid;
}

Table list_of(std::span<const Variable> variables, std::span<const Decision> decisions,
              std::span<const std::size_t> columns) {
  Table list;
  if (decisions.size() > 1) {
    list.header.emplace_back();
    for (const Decision& decision : decisions) list.header.push_back(decision.scenario);
  }
  for (const std::size_t column : columns) {
    Table::Cells& row = list.rows.emplace_back(1, variables[column].name);
    for (const Decision& decision : decisions) row.push_back(cell_text(decision.values[column]));
  }
  return list;
}

}  // namespace

std::string decisions_text(std::span<const Variable> variables, std::span<const Decision> decisions,
                           const TextStyle& style) {
  const std::vector<Group> groups = groups_of(variables, decisions);
  if (groups.empty()) return "  all zero\n";
  const std::size_t room = style.complete ? variables.size() : max_group_lines;
  std::string text;
  std::size_t lines = 0;
  std::size_t left_out = 0;
  for (const Group& group : groups) {
    if (!style.complete && lines >= max_stage_lines) {
      left_out += group.nonzeros.size();
      continue;
    }
    if (lines > 0) text += '\n';
    auto grid = decisions.size() == 1 ? grid_of(variables, decisions.front().values, group) : std::nullopt;
    const std::size_t length = grid ? grid->rows.size() : group.nonzeros.size();
    const std::size_t shown = std::min(length, room);
    if (grid) grid->rows.resize(shown);
    text += table_text(grid ? *grid : list_of(variables, decisions, std::span(group.nonzeros).first(shown)));
    text += omission_text(length - shown, grid ? "more row" : "more non-zero value");
    lines += shown + 1;
  }
  if (left_out > 0) text += '\n' + omission_text(left_out, "more non-zero value");
  return text;
}

}  // namespace mlv
