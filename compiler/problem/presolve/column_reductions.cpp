#include <array>
#include <numeric>

#include "compiler/problem/presolve/hash.hpp"
#include "compiler/problem/presolve/reductions.hpp"

namespace mlv::presolve {
namespace {

using Column = Workspace::Column;

/// A substitution may multiply costs by no more than this, and divide them by no more.
constexpr double widest_substitution = 1e3;
/// Of its two terms: a cost that cancels to less than the first share is 0. Below the second, it has lost its digits.
constexpr double cancelled_cost = 4 * std::numeric_limits<double>::epsilon();
constexpr double faint_cost = 1e-4;

/// The ways in which a column cannot move without straining some row.
struct Locks {
  bool down = false;
  bool up = false;

  [[nodiscard]] bool bars(double way) const { return way > 0 ? up : down; }
  [[nodiscard]] bool any() const { return down || up; }
};

struct LocksByRole {
  Locks first_stage;
  Locks second_stage;
  Locks coupling;

  [[nodiscard]] Locks& of(RowRole role) {
    return role == RowRole::first_stage ? first_stage : role == RowRole::second_stage ? second_stage : coupling;
  }
};

std::vector<LocksByRole> locks_of(Workspace& workspace) {
  std::vector<LocksByRole> all(workspace.columns.size());
  for (const Workspace::RowState& row : workspace.rows) {
    if (!row.is_live()) continue;
    for (const auto& [column, coefficient] : workspace.terms_of(row)) {
      Locks& locks = all[column].of(row.role);
      locks.up |= (coefficient.high > 0 && row.has_upper()) || (coefficient.low < 0 && row.has_lower());
      locks.down |= (coefficient.low < 0 && row.has_upper()) || (coefficient.high > 0 && row.has_lower());
    }
  }
  return all;
}

/// Whether a column may be moved as far as it goes one way.
bool may_go(const Workspace& workspace, int index, const LocksByRole& locks, double way, Keeping keeping) {
  const Column& column = workspace.columns[index];
  const Range leader_pays = column.leader_cost.times(way);
  const Range follower_pays = column.follower_cost.times(way);
  if (locks.first_stage.bars(way) || locks.second_stage.bars(way)) return false;
  const bool is_first = workspace.problem.is_first_stage(index);
  if (!is_first && follower_pays.high < 0) return true;
  if (keeping == Keeping::every_point || (!is_first && follower_pays.high > 0)) return false;
  if (!is_first && workspace.problem.deciders == Deciders::pessimistic)
    return leader_pays.low >= 0 && !locks.coupling.any();
  if (is_first && workspace.has_follower() && locks.second_stage.any()) return false;
  return leader_pays.high <= 0 && !locks.coupling.bars(way);
}

/// The live rows by column. Each entry's `column` is its row.
class Transpose {
 public:
  explicit Transpose(Workspace& workspace) : starts_(workspace.columns.size() + 2) {
    const auto for_each_entry = [&](const auto& visit) {
      for (int row = 0; row < std::ssize(workspace.rows); ++row) {
        if (!workspace.rows[row].is_live()) continue;
        for (const RangeTerm& term : workspace.terms_of(workspace.rows[row])) visit(row, term);
      }
    };
    for_each_entry([&](int /*row*/, const RangeTerm& term) { ++starts_[term.column + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    entries_.resize(starts_.back());
    // A random coefficient is not a number, and so equal to none.
    for_each_entry([&](int row, const RangeTerm& term) {
      const auto [low, high] = term.coefficient;
      entries_[starts_[term.column + 1]++] = {row, low == high ? low : std::nan("")};
    });
  }

  [[nodiscard]] std::span<const Term> of(int column) const {
    return std::span(entries_).subspan(starts_[column], starts_[column + 1] - starts_[column]);
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<Term> entries_;
};

/// Whether one of two columns with the same entries can take over all that the other has above its lower bound.
bool dominates(const Workspace& workspace, int index, int other_index, Keeping keeping) {
  const Column& one = workspace.columns[index];
  const Column& other = workspace.columns[other_index];
  const bool is_first = workspace.problem.is_first_stage(index);
  if (is_first != workspace.problem.is_first_stage(other_index) || (one.is_integer && !other.is_integer)) return false;
  if (one.box.high < infinity || other.box.low == -infinity) return false;
  if (!is_first && one.follower_cost.high < other.follower_cost.low) return true;
  return keeping == Keeping::an_optimum && !workspace.is_followers(index) &&
         one.leader_cost.high <= other.leader_cost.low;
}

/// One row, as  sign * terms = limit,  and the attempt to solve it for one of its columns.
class RowSolver {
 public:
  RowSolver(Workspace& workspace, Workspace::RowState& row)
      : workspace_(workspace), row_(row), activity_(workspace, row, 1) {
    for (const auto& [index, coefficient] : workspace.terms_of(row)) {
      const Column& column = workspace.columns[index];
      has_random_cost_ |= column.has_random_cost;
      sizes_.add(coefficient.magnitude());
      is_whole_ &= column.is_integer && coefficient.low == std::rint(coefficient.low);
    }
  }

  /// The side at which the row stands at every optimum, if the column can always bring it there.
  [[nodiscard]] std::optional<double> tight_side(const RangeTerm& term, Keeping keeping) const {
    const Column& column = workspace_.columns[term.column];
    const double coefficient = term.coefficient.low;
    const bool is_first = workspace_.problem.is_first_stage(term.column);
    if (has_random_cost_ || row_.role != (is_first ? RowRole::first_stage : RowRole::second_stage)) return std::nullopt;
    if (coefficient == 0 || sizes_.high > widest_substitution * sizes_.low) return std::nullopt;
    const double cost = (is_first ? column.leader_cost : column.follower_cost).low;
    const bool is_equation = row_.lower.low == row_.upper.low;
    if (!is_equation && (cost == 0 || (is_first && keeping == Keeping::every_point))) return std::nullopt;
    const double side = cost * coefficient < 0 ? row_.upper.low : row_.lower.low;
    if (std::isinf(side) || row_.lower.low > row_.upper.low) return std::nullopt;
    if (column.is_integer && !(is_whole_ && std::abs(coefficient) == 1 && side == std::rint(side))) return std::nullopt;
    const Range own{least_product(term.coefficient, column.box), greatest_product(term.coefficient, column.box)};
    const std::optional<long double> least = activity_.least.without(own.low);
    const std::optional<long double> greatest = activity_.greatest.without(own.high);
    const bool is_free = (own.high == infinity || (least && side - *least <= own.high)) &&
                         (own.low == -infinity || (greatest && side - *greatest >= own.low));
    return is_free ? std::optional(side) : std::nullopt;
  }

  /// Does nothing where a cost would all but cancel.
  void substitute(const RangeTerm& pivot, double side) {
    Substitution made{pivot.column, side / pivot.coefficient.low, {}};
    for (const auto& [column, coefficient] : workspace_.terms_of(row_)) {
      if (column != pivot.column) made.terms.push_back({column, -coefficient.low / pivot.coefficient.low});
    }
    std::vector<double> costs;
    const std::array owners{&Column::leader_cost, &Column::follower_cost};
    Column& gone = workspace_.columns[pivot.column];
    for (const auto owner : owners) {
      for (const auto& [column, factor] : made.terms) {
        const double added = (gone.*owner).low * factor;
        const double sum = (workspace_.columns[column].*owner).low + added;
        costs.push_back(std::abs(sum) <= cancelled_cost * std::abs(added) ? 0 : sum);
        if (costs.back() != 0 && std::abs(sum) < faint_cost * std::abs(added)) return;
      }
    }
    for (auto cost = costs.begin(); const auto owner : owners) {
      for (const Term& term : made.terms) {
        workspace_.columns[term.column].*owner = {*cost, *cost};
        ++cost;
      }
    }
    workspace_.leader_offset += gone.leader_cost.low * made.constant;
    workspace_.follower_offset += gone.follower_cost.low * made.constant;
    gone.is_substituted = true;
    for (const double sign : {1.0, -1.0}) row_.set_limit(sign, infinity);
    workspace_.substitutions.push_back(std::move(made));
    ++workspace_.reductions.substitutions;
  }

 private:
  Workspace& workspace_;
  Workspace::RowState& row_;
  Activity activity_;
  Range sizes_;
  bool has_random_cost_ = false;
  bool is_whole_ = true;
};

}  // namespace

void fix_by_duality(Workspace& workspace, Keeping keeping) {
  const std::vector<LocksByRole> locks = locks_of(workspace);
  for (int index = 0; index < std::ssize(workspace.columns); ++index) {
    Column& column = workspace.columns[index];
    for (const double way : {-1.0, 1.0}) {
      const double end = way > 0 ? column.box.high : column.box.low;
      if (!column.is_open() || std::isinf(end) || !may_go(workspace, index, locks[index], way, keeping)) continue;
      column.box = {end, end};
      ++workspace.reductions.dual_fixings;
    }
  }
}

void fix_dominated_columns(Workspace& workspace, Keeping keeping) {
  const auto can_take_over = [](const Column& column) { return column.is_open() && column.box.high == infinity; };
  const auto takers = std::ranges::count_if(workspace.columns, can_take_over);
  if (takers == 0) return;
  const Transpose transpose(workspace);
  FirstByHash best(workspace.columns.size());
  // The first pass finds the best column of each kind, and the second holds the others against it.
  for (const bool is_second_pass : {false, true}) {
    for (int index = 0; index < std::ssize(workspace.columns); ++index) {
      workspace.checkpoint.at_step(index);
      Column& column = workspace.columns[index];
      if (!column.is_open() || transpose.of(index).empty() || (!is_second_pass && !can_take_over(column))) continue;
      std::uint64_t hash = workspace.problem.is_first_stage(index) ? 1 : 0;
      for (const auto& [row, coefficient] : transpose.of(index)) hash = hashed(hash, row, coefficient);
      int& other = best.find_or_add(hash, index);
      if (other == index) continue;
      if (!is_second_pass) {
        if (dominates(workspace, index, other, keeping)) other = index;
      } else if (dominates(workspace, other, index, keeping) &&
                 std::ranges::equal(transpose.of(index), transpose.of(other))) {
        column.box.high = column.box.low;
        ++workspace.reductions.dominated_columns;
      }
    }
  }
}

void substitute_singleton_columns(Workspace& workspace, Keeping keeping) {
  std::vector<int> rows_of(workspace.columns.size());
  for (const Workspace::RowState& row : workspace.rows) {
    if (!row.is_live()) continue;
    for (const RangeTerm& term : workspace.terms_of(row)) ++rows_of[term.column];
  }
  for (long step = 0; Workspace::RowState & row : workspace.rows) {
    workspace.checkpoint.at_step(step++);
    if (!row.is_plain()) continue;
    std::optional<RowSolver> solver;
    for (const RangeTerm& term : workspace.terms_of(row)) {
      if (rows_of[term.column] != 1 || !workspace.columns[term.column].is_open()) continue;
      if (!solver) solver.emplace(workspace, row);
      const std::optional<double> side = solver->tight_side(term, keeping);
      if (!side) continue;
      solver->substitute(term, *side);
      break;
    }
    if (row.is_live()) continue;
    for (const RangeTerm& term : workspace.terms_of(row)) --rows_of[term.column];
  }
}

}  // namespace mlv::presolve
