#include "runtime/output/report/values.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <fmt/format.h>

#include "compiler/problem/names.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/output/report/html.hpp"

namespace mlv::report {
namespace {

constexpr std::size_t short_list = 16;   ///< Up to here, zeros are shown.
constexpr std::size_t short_grid = 400;  ///< Likewise.
constexpr std::size_t max_rows = 100;
constexpr std::size_t max_columns = 60;
constexpr std::size_t cells_per_value = 60;
constexpr std::size_t max_bytes = 200'000;

struct Entry {
  std::vector<std::string> indexes;
  double value = 0;
};

/// Variables without indexes make one group with no name, in which their names are the index.
struct Group {
  std::string name;
  std::vector<Entry> entries;
};

bool is_zero(const Entry& entry) { return std::abs(entry.value) <= tolerance::shown_zero; }

std::vector<Group> groups_of(std::span<const NamedValue> values) {
  std::vector<Group> groups;
  std::unordered_map<std::string, std::size_t> places;
  for (const auto& [name, value] : values) {
    SplitName split = split_name(name);
    if (split.indexes.empty()) split = {"", {name}};
    const auto [place, is_new] =
        places.try_emplace(fmt::format("{} {}", split.indexes.size(), split.base), groups.size());
    if (is_new) groups.push_back({split.base});
    groups[place->second].entries.push_back({std::move(split.indexes), value});
  }
  return groups;
}

std::string joined(std::span<const std::string> indexes) { return fmt::format("{}", fmt::join(indexes, ", ")); }

/// The keys along one side of a grid, in the order of the declaration. A large grid has only those with a value.
template <class KeyOf>
std::unordered_map<std::string, std::size_t> side_of(const Group& group, const KeyOf& key_of) {
  constexpr std::size_t unplaced = -1;
  std::unordered_map<std::string, std::size_t> places;
  for (const Entry& entry : group.entries) {
    if (group.entries.size() <= short_grid || !is_zero(entry)) places.emplace(key_of(entry), unplaced);
  }
  for (std::size_t next = 0; const Entry& entry : group.entries) {
    if (const auto found = places.find(key_of(entry)); found != places.end() && found->second == unplaced)
      found->second = next++;
  }
  return places;
}

/// Nothing where it would be too wide or nearly empty. A cell without a variable is blank.
std::optional<Table> grid_of(const Group& group) {
  if (group.entries.front().indexes.size() < 2) return std::nullopt;
  const auto row_key = [](const Entry& entry) {
    return joined(std::span(entry.indexes).first(entry.indexes.size() - 1));
  };
  const auto down = side_of(group, row_key);
  const auto across = side_of(group, [](const Entry& entry) { return entry.indexes.back(); });
  const std::size_t nonzeros = group.entries.size() - std::ranges::count_if(group.entries, is_zero);
  if (down.empty() || across.size() > max_columns ||
      down.size() * across.size() > std::max(short_grid, cells_per_value * nonzeros))
    return std::nullopt;
  Table grid{Table::Cells(1 + across.size()), std::vector(down.size(), Table::Cells(1 + across.size()))};
  for (const auto& [key, place] : across) grid.header[1 + place] = key;
  for (const auto& [key, place] : down) grid.rows[place].front() = key;
  for (const Entry& entry : group.entries) {
    const auto row = down.find(row_key(entry));
    const auto column = across.find(entry.indexes.back());
    if (row == down.end() || column == across.end()) continue;
    std::string& cell = grid.rows[row->second][1 + column->second];
    if (!cell.empty()) return std::nullopt;  // The keys 1 and "1" read alike.
    cell = readable(entry.value);
  }
  return grid;
}

Table list_of(const Group& group) {
  Table list;
  for (const Entry& entry : group.entries) {
    if (group.entries.size() <= short_list || !is_zero(entry))
      list.rows.push_back({joined(entry.indexes), readable(entry.value)});
  }
  return list;
}

std::string group_html(const Group& group) {
  std::optional<Table> grid = grid_of(group);
  Table table = grid ? std::move(*grid) : list_of(group);
  std::size_t cells = 0;
  for (const Table::Cells& row : table.rows) cells += row.size() - 1 - std::count(row.begin() + 1, row.end(), "");
  const std::size_t hidden_rows = table.rows.size() - std::min(table.rows.size(), max_rows);
  table.rows.resize(table.rows.size() - hidden_rows);
  const char* const zeros = cells == 0 ? "All are 0." : "All others are 0.";
  return fmt::format("<div>{}{}{}</div>\n", table_html(table, group.name), omission(hidden_rows, "more row"),
                     cells < group.entries.size() ? element("p", zeros, "remark") : "");
}

}  // namespace

std::string values_html(std::span<const NamedValue> values) {
  std::string html = "<div class=\"tables\">\n";
  std::size_t left_out = 0;
  for (const Group& group : groups_of(values)) {
    if (html.size() < max_bytes) {
      html += group_html(group);
    } else {
      left_out += group.entries.size();
    }
  }
  return html + "</div>\n" + omission(left_out, "more value");
}

}  // namespace mlv::report
