#include "compiler/formats/random_places.hpp"

#include <map>
#include <set>
#include <utility>

#include "compiler/problem/realise.hpp"

namespace mlv {

std::vector<Change> random_places(const Problem& problem) {
  const auto before = [](const Change& one, const Change& other) { return place_of(one) < place_of(other); };
  std::set<Change, decltype(before)> places(before);
  for (const Scenario& scenario : problem.scenarios) {
    for (Change change : scenario.changes) {
      const double value = std::exchange(change.value, core_value(problem, change));
      if (value != change.value) places.insert(change);
    }
  }
  return {places.begin(), places.end()};
}

std::vector<RowShape> row_shapes(const Problem& problem) {
  std::vector<RowShape> shapes(problem.rows.size(), {.is_equality = true});
  const auto note = [&](int row, double lower, double upper) {
    RowShape& shape = shapes[row];
    shape.has_lower |= lower > -infinity;
    shape.has_upper |= upper < infinity;
    shape.is_equality &= lower == upper;
    shape.has_random_side |= lower != problem.rows[row].lower || upper != problem.rows[row].upper;
  };
  for (int row = 0; row < std::ssize(shapes); ++row) note(row, problem.rows[row].lower, problem.rows[row].upper);
  for (const Scenario& scenario : problem.scenarios) {
    std::map<int, std::pair<double, double>> changed;
    for (const Change& change : scenario.changes) {
      if (change.target != Change::Target::row_lower && change.target != Change::Target::row_upper) continue;
      const Row& row = problem.rows[change.row];
      auto& sides = changed.try_emplace(change.row, row.lower, row.upper).first->second;
      (change.target == Change::Target::row_lower ? sides.first : sides.second) = change.value;
    }
    for (const auto& [row, sides] : changed) note(row, sides.first, sides.second);
  }
  return shapes;
}

}  // namespace mlv
