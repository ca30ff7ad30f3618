#include <algorithm>
#include <cmath>

#include "runtime/engine/mip/heuristics.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv::mip {
namespace {

class GreedyRepair {
 public:
  explicit GreedyRepair(const LinearProgram& program)
      : program_(program), activity_(program.rows.size()), entries_of_(program.columns()) {
    for (int column = 0; column < program.columns(); ++column)
      point_.push_back(std::min(std::max(0.0, program.lower[column]), program.upper[column]));
    for (int row = 0; row < std::ssize(program.rows); ++row) {
      for (const auto& [column, coefficient] : program.rows[row].terms) {
        if (coefficient == 0) continue;
        entries_of_[column].push_back({row, coefficient});
        activity_[row] += coefficient * point_[column];
      }
    }
  }

  /// Moves the row's columns towards meeting it, the cheapest first. Returns whether it then holds.
  bool repair(int row) {
    const double way = shortfall(row) > 0 ? 1 : -1;
    if (is_met(row)) return true;
    std::vector<Term> terms = program_.rows[row].terms;
    std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
    std::ranges::stable_sort(terms, {},
                             [&](const Term& term) { return way * program_.cost[term.column] / term.coefficient; });
    for (const auto& [column, coefficient] : terms) {
      const double wanted = shortfall(row) / coefficient;
      const double room = room_of(column, wanted > 0);
      const double length = program_.integer[column] != 0 ? std::min(std::ceil(std::abs(wanted)), std::floor(room))
                                                          : std::min(std::abs(wanted), room);
      move(column, std::copysign(length, wanted));
      if (is_met(row)) return true;
    }
    return false;
  }

  [[nodiscard]] std::vector<double> point() && { return std::move(point_); }

 private:
  [[nodiscard]] double shortfall(int row) const {
    return std::min(std::max(activity_[row], program_.rows[row].lower), program_.rows[row].upper) - activity_[row];
  }
  [[nodiscard]] bool is_met(int row) const { return std::abs(shortfall(row)) <= tolerance::primal_feasibility; }

  /// How far a column can move before it passes a bound, or takes a row further from holding.
  [[nodiscard]] double room_of(int column, bool up) const {
    double room = up ? program_.upper[column] - point_[column] : point_[column] - program_.lower[column];
    for (const auto& [row, coefficient] : entries_of_[column]) {
      const Constraint& sides = program_.rows[row];
      const double slack = (coefficient > 0) == up ? sides.upper - activity_[row] : activity_[row] - sides.lower;
      room = std::min(room, slack / std::abs(coefficient));
      if (room <= 0) return 0;
    }
    return room;
  }

  void move(int column, double step) {
    if (step == 0) return;
    point_[column] += step;
    for (const auto& [row, coefficient] : entries_of_[column]) activity_[row] += coefficient * step;
  }

  const LinearProgram& program_;
  std::vector<double> point_;
  std::vector<double> activity_;
  std::vector<std::vector<Term>> entries_of_;  ///< For each column, its rows and coefficients.
};

}  // namespace

std::vector<double> greedy_point(const LinearProgram& program, const Stop& stop) {
  GreedyRepair greedy(program);
  for (int row = 0; row < std::ssize(program.rows); ++row) {
    stop.check();
    if (!greedy.repair(row)) return {};
  }
  return std::move(greedy).point();
}

}  // namespace mlv::mip
