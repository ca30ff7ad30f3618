#include "runtime/algorithms/interdiction/cuts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/interdiction/penalties.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv::interdiction {

void add_levels(Affine& function, double weight, std::span<const Blocker> blockers) {
  for (const Blocker& blocker : blockers) {
    function.slopes[blocker.column] += blocker.at_one ? weight : -weight;
    if (!blocker.at_one) function.constant += weight;
  }
}

double blocked_level(std::span<const Blocker> blockers, std::span<const double> decision) {
  double sum = 0;
  for (const Blocker& blocker : blockers) sum += blocker.level(decision);
  return sum;
}

CutMaker::CutMaker(const Follower& follower, std::span<const double> penalties, double least_profit, Switches switches)
    : follower_(follower),
      penalties_(penalties),
      least_profit_(least_profit),
      is_monotone_(is_downward_monotone(follower)),
      switches_(switches),
      columns_(follower.items()) {
  for (int row = 0; row < std::ssize(follower.program.rows); ++row) {
    for (const auto& [item, coefficient] : follower.program.rows[row].terms)
      columns_[item].push_back({row, coefficient});
  }
  const std::vector<double> highest_costs = follower.highest_costs();
  for (int item = 0; item < follower.items(); ++item) {
    const bool is_steady = highest_costs[item] == follower.program.cost[item];
    if (!follower.blockers[item].empty() && follower.profit(item) > 0 && is_steady) gainful_.push_back(item);
  }
  std::ranges::stable_sort(gainful_, std::greater(), [&](int item) { return follower.profit(item); });
}

void CutMaker::make_maximal(std::vector<double>& reaction, std::span<const double> levels) const {
  const LinearProgram& program = follower_.program;
  std::vector<double> room(program.rows.size());
  std::ranges::transform(program.rows, room.begin(),
                         [&](const Constraint& row) { return row.upper - dot(row.terms, reaction); });
  for (const int item : gainful_) {
    double more = program.upper[item] - reaction[item];
    for (const auto& [row, weight] : columns_[item]) more = std::min(more, room[row] / weight);
    if (program.integer[item] != 0) more = std::floor(more + tolerance::cancellation);
    if (more < tolerance::integrality || levels[item] > 1) continue;
    reaction[item] += more;
    for (const auto& [row, weight] : columns_[item]) room[row] -= more * weight;
  }
}

bool CutMaker::can_replace(int item, int taken) const {
  return std::ranges::all_of(columns_[item], [&](const Term& term) {
    return term.coefficient <= coefficient_of(columns_[taken], term.column);
  });
}

/// Pairs a unit of a taken item a with a unit of an item b that fits in its place. The follower can swap them where b
/// is open, which adds (profit_b - profit_a) * (1 - x_b); or just where a is blocked, which adds profit_b * (x_a -
/// x_b).
void CutMaker::lift(Affine& cut, std::span<const double> reaction, std::span<const double> levels) const {
  std::vector<int> spare;
  std::ranges::copy_if(gainful_, std::back_inserter(spare),
                       [&](int item) { return reaction[item] + 1 <= follower_.program.upper[item]; });
  for (const int taken : gainful_) {
    if (reaction[taken] < 1 || follower_.blockers[taken].size() > 1) continue;
    const auto rise = [&](int item) {
      const double surplus = follower_.profit(item) - follower_.profit(taken);
      return surplus > 0 ? surplus * (1 - levels[item]) : follower_.profit(item) * (levels[taken] - levels[item]);
    };
    int best = -1;
    double best_rise = -tolerance::cancellation;
    for (const int item : spare) {
      const bool always_helps = follower_.profit(item) > follower_.profit(taken);
      if (item == taken || rise(item) <= std::max(best_rise, always_helps ? -1 : tolerance::objective) ||
          !can_replace(item, taken))
        continue;
      best = item;
      best_rise = rise(item);
    }
    if (best < 0) continue;
    std::erase(spare, best);
    const double surplus = follower_.profit(best) - follower_.profit(taken);
    if (surplus > 0) {
      cut.constant += surplus;
      add_levels(cut, -surplus, follower_.blockers[best]);
    } else {
      add_levels(cut, follower_.profit(best), follower_.blockers[taken]);
      add_levels(cut, -follower_.profit(best), follower_.blockers[best]);
    }
  }
}

Affine CutMaker::cut(std::vector<double> reaction, std::span<const double> decision) const {
  std::vector<double> levels(follower_.items());
  for (int item = 0; item < follower_.items(); ++item) levels[item] = blocked_level(follower_.blockers[item], decision);
  if (is_monotone_ && switches_.is_on(Switch::maximal_reactions)) make_maximal(reaction, levels);
  const double profit = -std::inner_product(reaction.begin(), reaction.end(), follower_.program.cost.begin(), 0.0);
  // No blocking takes the follower below the worst of all reactions.
  const double max_lost = is_monotone_ ? infinity : std::max(0.0, profit - least_profit_);
  Affine result{follower_.leader_constant + profit, follower_.leader_cost};
  for (int item = 0; item < follower_.items(); ++item) {
    if (reaction[item] > 0)
      add_levels(result, -std::min(penalties_[item] * reaction[item], max_lost), follower_.blockers[item]);
  }
  for (const Discount& discount : follower_.discounts)
    add_levels(result, -discount.loss * reaction[discount.item], {&discount.blocker, 1});
  if (is_monotone_ && switches_.is_on(Switch::cut_lifting)) lift(result, reaction, levels);
  return result;
}

}  // namespace mlv::interdiction
