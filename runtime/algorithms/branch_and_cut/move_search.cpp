#include "runtime/algorithms/branch_and_cut/move_search.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

bool is_blocked(Interval room) { return room.lower > 0 || room.upper < 0; }

}  // namespace

MoveSearch::MoveSearch(const Game& game, const Follower& follower)
    : follower_(follower), own_(follower.stage.program), costs_(own_.cost), room_(follower.rows()) {
  for (int row = 0; row < follower.rows(); ++row) {
    allowance_.push_back(std::max(threshold::direction_overshoot * game.relaxation.step[follower.first_row + row],
                                  tolerance::primal_feasibility));
  }
  double largest_cost = 0;
  double largest_harm = 0;
  for (const double cost : own_.cost) largest_cost = std::max(largest_cost, std::abs(cost));
  for (const double harm : follower.stage.own_leader_cost()) largest_harm = std::max(largest_harm, std::abs(harm));
  if (largest_cost == 0) largest_cost = 1;
  least_gain_ = tolerance::objective * largest_cost;
  if (game.problem.deciders != Deciders::pessimistic || largest_harm == 0) return;
  for (int column = 0; column < own_.columns(); ++column)
    costs_[column] -= threshold::harm_weight * largest_cost / largest_harm * follower.stage.own_leader_cost()[column];
}

bool MoveSearch::can_move(int column, double move) const {
  double value = point_[column] + move;
  for (const Term& earlier : path_) {
    if (earlier.column != column) continue;
    if (earlier.coefficient != move) return false;
    value += move;
  }
  const double allowed = own_.integer[column] != 0 ? threshold::direction_overshoot : -tolerance::cut_violation;
  return move > 0 ? value <= own_.upper[column] + allowed : value >= own_.lower[column] - allowed;
}

void MoveSearch::shift(int column, double move) {
  effort_ += std::ssize(follower_.columns[column]);
  for (const auto& [row, coefficient] : follower_.columns[column]) {
    blocked_ -= is_blocked(room_[row]);
    room_[row].lower -= coefficient * move;
    room_[row].upper -= coefficient * move;
    blocked_ += is_blocked(room_[row]);
  }
}

/// Also gives by how much the row's activity must change, with its sign.
int MoveSearch::most_violated_row(double& side) const {
  int worst = -1;
  side = 0;
  for (const Term& move : path_) {
    for (const Term& entry : follower_.columns[move.column]) {
      const Interval room = room_[entry.column];
      const double need = room.lower > 0 ? room.lower : std::min(room.upper, 0.0);
      if (std::abs(need) <= std::abs(side)) continue;
      side = need;
      worst = entry.column;
    }
  }
  return worst;
}

bool MoveSearch::would_clear(int column, double move) const {
  int cleared = 0;
  for (const auto& [row, coefficient] : follower_.columns[column]) {
    if (coefficient * move < room_[row].lower || coefficient * move > room_[row].upper) return false;
    cleared += is_blocked(room_[row]);
  }
  return cleared == blocked_;
}

void MoveSearch::try_move(int column, double move, int moves_left, double gain) {
  ++effort_;
  gain -= costs_[column] * move;
  if (gain <= least_gain_ || !can_move(column, move)) return;
  path_.push_back({column, move});
  if (moves_left > 1) {
    shift(column, move);
    extend(moves_left - 1, gain);
    shift(column, -move);
  } else if (would_clear(column, move) && dot(path_, own_.cost) <= tolerance::wide_margin * least_gain_) {
    std::vector<Term> direction = path_;
    normalise(direction);
    if (std::ranges::find(found_, direction) == found_.end()) found_.push_back(std::move(direction));
  }
  path_.pop_back();
}

void MoveSearch::extend(int moves_left, double gain) {
  double need = 0;
  const int row = most_violated_row(need);
  if (row < 0) return;
  for (const auto& [column, coefficient] : own_.rows[row].terms) {
    if (effort_ > threshold::direction_effort || std::ssize(found_) >= max_) return;
    if (moves_left == 1 && std::abs(coefficient) < std::abs(need)) continue;
    try_move(column, coefficient * need > 0 ? 1 : -1, moves_left, gain);
  }
}

const std::vector<std::vector<Term>>& MoveSearch::find(std::span<const double> values, int longest, int most) {
  point_ = values.subspan(follower_.first_column, own_.columns());
  for (int row = 0; row < follower_.rows(); ++row) {
    const double activity = values[follower_.first_row + row];
    room_[row] = {std::min(own_.rows[row].lower - activity, 0.0) - allowance_[row],
                  std::max(own_.rows[row].upper - activity, 0.0) + allowance_[row]};
  }
  blocked_ = 0;
  found_.clear();
  max_ = most;
  effort_ = 0;
  for (int length = 1; length <= longest && found_.empty(); ++length) {
    for (int column = 0; column < own_.columns() && effort_ <= threshold::direction_effort && std::ssize(found_) < most;
         ++column) {
      if (costs_[column] != 0) try_move(column, costs_[column] < 0 ? 1 : -1, length, 0);
    }
  }
  return found_;
}

}  // namespace mlv
