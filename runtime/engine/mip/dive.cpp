#include <algorithm>
#include <cmath>

#include "runtime/engine/branching.hpp"
#include "runtime/engine/mip/heuristics.hpp"
#include "runtime/engine/mip/propagator.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv::mip {
namespace {

/// For each column, how many more rows object to rounding it down than up.
std::vector<int> lock_balance(const LinearProgram& program) {
  std::vector<int> balance(program.columns());
  for (const Constraint& row : program.rows) {
    const int lean = (row.lower > -infinity ? 1 : 0) - (row.upper < infinity ? 1 : 0);
    for (const Term& term : row.terms) balance[term.column] += term.coefficient > 0 ? lean : -lean;
  }
  return balance;
}

class Diver {
 public:
  Diver(const LinearProgram& program, LpSolver& lp, Rounding rounding, double cutoff)
      : lp_(lp),
        propagator_(program),
        balance_(rounding == Rounding::locks ? lock_balance(program) : std::vector<int>(program.columns())),
        cutoff_(cutoff) {}

  /// Returns whether the LP ends at an integral optimum.
  bool run(const Stop& stop) {
    propagator_.set_cutoff(cutoff_);
    for (const int column : propagator_.integers()) {
      if (!propagator_.restrict({column, lp_.bounds(column)})) return false;
    }
    if (!propagator_.propagate()) return false;
    // A column without bounds could be rounded for ever.
    for (long steps = threshold::dive_depth + std::ssize(propagator_.integers()); steps > 0; --steps) {
      stop.check();
      std::vector<Move> moves = ranked_moves();
      if (moves.empty()) return true;
      moves.resize(1 + moves.size() / threshold::dive_parts);
      lp_.save(before_);
      if (take(moves)) continue;
      if (moves.size() > 1 && take(std::span(moves).first(1))) continue;
      moves[0].up = !moves[0].up;
      if (!take(std::span(moves).first(1))) return false;
    }
    return false;
  }

 private:
  struct Move {
    Split split;
    bool up = false;
  };

  [[nodiscard]] std::vector<Move> ranked_moves() {
    list_fractional(lp_.point(), propagator_.integers(), tolerance::integrality, fractional_);
    std::vector<Move> moves;
    for (const int column : fractional_) {
      const Split split{column, lp_.point()[column]};
      const bool up = balance_[column] != 0 ? balance_[column] > 0 : split.distance(true) <= split.distance(false);
      moves.push_back({split, up});
    }
    // Rounding up decides more than rounding down, which tends to shift a small value to another column.
    std::ranges::stable_sort(moves, {}, [](const Move& move) {
      return move.split.distance(move.up) + (move.up ? 0 : threshold::rounding_down_handicap);
    });
    return moves;
  }

  /// Makes those of the moves that propagation allows, and solves. Takes them back where that fails.
  [[nodiscard]] bool take(std::span<const Move> moves) {
    const std::size_t start = propagator_.trail().size();
    bool has_moved = false;
    for (const auto& [split, up] : moves) {
      const std::size_t mark = propagator_.trail().size();
      const Interval side =
          up ? Interval{std::ceil(split.value), infinity} : Interval{-infinity, std::floor(split.value)};
      if (propagator_.restrict({split.column, side}) && propagator_.propagate()) {
        has_moved = true;
      } else {
        propagator_.undo(mark);
      }
    }
    if (!has_moved) return false;
    propagator_.impose_on(lp_);
    if (lp_.solve({cutoff_}) == LpStatus::optimal) return true;
    propagator_.undo(start);
    lp_.restore(before_);
    return false;
  }

  LpSolver& lp_;
  Propagator propagator_;
  std::vector<int> balance_;
  double cutoff_;
  LpSolver::Snapshot before_;
  std::vector<int> fractional_;
};

}  // namespace

std::vector<double> dive(const LinearProgram& program, LpSolver& lp, Rounding rounding, double cutoff,
                         const Stop& stop) {
  LpSolver::Snapshot start;
  lp.save(start);
  std::vector<double> point;
  if (Diver(program, lp, rounding, cutoff).run(stop)) point.assign(lp.point().begin(), lp.point().end());
  lp.restore(start);
  return point;
}

}  // namespace mlv::mip
