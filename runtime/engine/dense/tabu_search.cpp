#include "runtime/engine/dense/tabu_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/branch_and_cut/knob.hpp"

namespace mlv {
namespace {
const double growth = knob("TG", 1.05), decay = knob("TD", 0.9), tenure = knob("TT", 8);
}

/// Returns which rows became groups.
std::vector<bool> TabuSearch::find_groups(const LpSolver& lp, std::span<const char> integer, double room) {
  std::vector<bool> is_group(lp.rows());
  std::vector<bool> is_taken(lp.columns());
  for (int row = 0; row < lp.rows(); ++row) {
    const std::span<const Term> terms = lp.terms(row);
    const Interval bounds = lp.bounds(lp.columns() + row);
    is_group[row] = bounds.lower == bounds.upper && std::ranges::all_of(terms, [&](const Term& term) {
      return integer[term.column] != 0 && !is_taken[term.column] && lp.lower()[term.column] == 0 &&
             term.coefficient == terms.front().coefficient && (bounds.upper == 0 || term.coefficient == bounds.upper);
    });
    if (!is_group[row]) continue;
    Group group{static_cast<int>(options_.size()), 0, static_cast<int>(options_.size())};
    for (const Term& term : terms) {
      is_taken[term.column] = true;
      point_[term.column] = 0;
      if (bounds.upper == 0 || lp.upper()[term.column] == 0 || lp.reduced_costs()[term.column] > room) continue;
      options_.push_back({term.column, lp.costs()[term.column]});
      if (lp.point()[term.column] > lp.point()[options_[group.chosen].column]) group.chosen = static_cast<int>(options_.size()) - 1;
    }
    group.last = static_cast<int>(options_.size());
    if (group.last > group.first) point_[options_[group.chosen].column] = 1;
    if (group.last > group.first + 1) groups_.push_back(group);
  }
  applies_ = !groups_.empty() && std::ranges::count(is_taken, true) * 2 > std::ranges::count(integer, 1);
  return is_group;
}

void TabuSearch::list_entries(const LpSolver& lp, const std::vector<bool>& is_group) {
  std::vector<std::vector<Term>> columns(lp.columns());
  double mean_cost = 1e-9;
  for (const Option& option : options_) mean_cost += std::abs(option.cost) / static_cast<double>(options_.size());
  for (int row = 0; row < lp.rows(); ++row) {
    if (is_group[row] || lp.terms(row).empty()) continue;
    double size = 0;
    for (const Term& term : lp.terms(row)) {
      columns[term.column].push_back({static_cast<int>(rows_.size()), term.coefficient});
      size += std::abs(term.coefficient) / static_cast<double>(lp.terms(row).size());
    }
    const double activity = dot(lp.terms(row), point_);
    const Interval bounds = lp.bounds(lp.columns() + row);
    const double weight = std::max(knob("TM", 0.5) * mean_cost / size, knob("TU", 1.5) * std::abs(lp.reduced_costs()[lp.columns() + row]));
    rows_.push_back({{bounds.lower - activity, bounds.upper - activity}, weight, weight});
  }
  for (Option& option : options_) {
    option.first_entry = static_cast<int>(entries_.size());
    entries_.insert(entries_.end(), columns[option.column].begin(), columns[option.column].end());
    option.last_entry = static_cast<int>(entries_.size());
  }
}

TabuSearch::TabuSearch(const LpSolver& lp, std::span<const char> integer, double room) : point_(lp.point().begin(), lp.point().end()) {
  for (int column = 0; column < lp.columns(); ++column) {
    if (integer[column] != 0) point_[column] = std::rint(point_[column]);
  }
  const std::vector<bool> is_group = find_groups(lp, integer, room);
  if (!applies_) return;
  list_entries(lp, is_group);
  for (int column = 0; column < lp.columns(); ++column) objective_ += lp.costs()[column] * point_[column];
}

inline double TabuSearch::change_for(const Option& option, double sign) const {
  double change = sign * option.cost;
  for (int entry = option.first_entry; entry < option.last_entry; ++entry) {
    const SoftRow& row = rows_[entries_[entry].column];
    change += row.penalty(sign * entries_[entry].coefficient) - row.penalty(0);
  }
  return change;
}

inline void TabuSearch::shift(const Option& option, double sign) {
  for (int entry = option.first_entry; entry < option.last_entry; ++entry) {
    Interval& room = rows_[entries_[entry].column].room;
    room = {room.lower - sign * entries_[entry].coefficient, room.upper - sign * entries_[entry].coefficient};
  }
}

void TabuSearch::make_best_move() {
  Group* best_group = nullptr;
  int best_option = 0;
  double best_change = infinity;
  for (Group& group : groups_) {
    const Option& held = options_[group.chosen];
    const double release = change_for(held, -1);
    shift(held, -1);
    for (int option = group.first; option < group.last; ++option) {
      if (option == group.chosen || options_[option].tabu_until > moves_) continue;
      const double change = release + change_for(options_[option], 1);
      // A move that changes nothing would only run the clock.
      if (change >= best_change || change == 0) continue;
      best_change = change;
      best_group = &group;
      best_option = option;
    }
    shift(held, 1);
  }
  ++moves_;
  if (best_group == nullptr) return;
  Option& left = options_[std::exchange(best_group->chosen, best_option)];
  const Option& taken = options_[best_option];
  shift(left, -1);
  shift(taken, 1);
  point_[left.column] = 0;
  point_[taken.column] = 1;
  objective_ += taken.cost - left.cost;
  left.tabu_until = moves_ + 2 + static_cast<long>(random_() % static_cast<int>(tenure));
}

/// Returns whether every row holds.
bool TabuSearch::adapt_weights() {
  const auto is_broken = [](const SoftRow& row) { return row.room.lower > 1e-9 || row.room.upper < -1e-9; };
  const bool feasible = std::ranges::none_of(rows_, is_broken);
  for (SoftRow& row : rows_) {
    row.weight = std::clamp(row.weight * (feasible ? decay : is_broken(row) ? growth : 1), row.least_weight, 1e6 * row.least_weight);
  }
  return feasible;
}

bool TabuSearch::improve(double cutoff, long& effort) {
  for (; effort > 0; effort -= std::ssize(entries_) + std::ssize(options_) + std::ssize(rows_)) {
    if (adapt_weights() && objective_ <= cutoff) return true;
    make_best_move();
  }
  return false;
}

}  // namespace mlv
