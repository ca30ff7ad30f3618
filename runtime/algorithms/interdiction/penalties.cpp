#include "runtime/algorithms/interdiction/penalties.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/engine/tolerances.hpp"

namespace mlv::interdiction {
namespace {

/// Its ends are rows. The node after the last row stands for a missing end, and takes up each row's slack.
struct Arc {
  int tail = 0;
  int head = 0;
};

/// For each column its terms, with the row in place of the column; nothing unless they could be a network's.
std::optional<std::vector<std::vector<Term>>> ends_of(const LinearProgram& program) {
  std::vector<std::vector<Term>> ends(program.columns());
  for (int row = 0; row < std::ssize(program.rows); ++row) {
    for (const auto& [column, coefficient] : program.rows[row].terms) {
      const double unit = std::abs(program.rows[row].terms.front().coefficient);
      if (std::abs(std::abs(coefficient) - unit) > tolerance::cancellation * unit || ends[column].size() == 2)
        return std::nullopt;
      ends[column].push_back({row, std::copysign(1.0, coefficient)});
    }
  }
  return ends;
}

/// The columns as arcs, where the rows can be scaled so that each column has at most one 1, one -1 and nothing else.
std::optional<std::vector<Arc>> network_of(const LinearProgram& program) {
  const auto ends = ends_of(program);
  if (!ends) return std::nullopt;
  const int nodes = static_cast<int>(program.rows.size());
  std::vector<double> sign(nodes);
  for (int start = 0; start < nodes; ++start) {
    if (sign[start] != 0) continue;
    sign[start] = 1;
    for (std::vector<int> reached{start}; !reached.empty();) {
      const int row = reached.back();
      reached.pop_back();
      for (const Term& term : program.rows[row].terms) {
        for (const auto& [other, coefficient] : (*ends)[term.column]) {
          const double wanted = -sign[row] * std::copysign(1.0, term.coefficient) * coefficient;
          if (other == row || sign[other] == wanted) continue;
          if (sign[other] != 0) return std::nullopt;
          sign[other] = wanted;
          reached.push_back(other);
        }
      }
    }
  }
  std::vector<Arc> arcs(program.columns(), {nodes, nodes});
  for (int column = 0; column < program.columns(); ++column) {
    for (const auto& [row, coefficient] : (*ends)[column])
      (sign[row] * coefficient > 0 ? arcs[column].head : arcs[column].tail) = row;
  }
  return arcs;
}

bool is_idle_flow_least(const LinearProgram& program) {
  return std::ranges::all_of(program.lower, [](double lower) { return lower == 0; }) &&
         std::ranges::all_of(program.rows, [](const Constraint& row) { return row.lower <= 0 && row.upper >= 0; });
}

/// The difference between a flow and one that avoids the blocked arcs falls into simple cycles, and those through the
/// blocked arcs are enough to clear them. A cycle leaves and enters each node once, which bounds what a unit on it
/// loses. Where no flow at all is feasible too, that serves as the other flow, and cycles only take flow away.
std::vector<double> cycle_losses(const Follower& follower, const std::vector<Arc>& arcs) {
  std::vector<double> leaving(follower.program.rows.size() + 1);
  std::vector<double> entering(leaving.size());
  const auto allow_step = [&](int from, int to, double loss) {
    leaving[from] = std::max(leaving[from], loss);
    entering[to] = std::max(entering[to], loss);
  };
  const bool only_takes_away = is_idle_flow_least(follower.program);
  const std::vector<double> highest_costs = follower.highest_costs();
  for (int item = 0; item < follower.items(); ++item) {
    allow_step(arcs[item].head, arcs[item].tail, follower.profit(item));
    if (!only_takes_away) allow_step(arcs[item].tail, arcs[item].head, highest_costs[item]);
  }
  const double all_leaving = std::accumulate(leaving.begin(), leaving.end(), 0.0);
  const double all_entering = std::accumulate(entering.begin(), entering.end(), 0.0);
  std::vector<double> losses(follower.items());
  for (int item = 0; item < follower.items(); ++item) {
    const double rest = std::min(all_leaving - leaving[arcs[item].head], all_entering - entering[arcs[item].tail]);
    losses[item] = std::max(0.0, follower.profit(item) + rest);
  }
  return losses;
}

}  // namespace

bool is_downward_monotone(const Follower& follower) {
  return std::ranges::all_of(follower.program.rows, [&](const Constraint& row) {
    return std::ranges::all_of(row.terms, [&](const Term& term) {
      return follower.blockers[term.column].empty() || (term.coefficient > 0 && row.lower == -infinity);
    });
  });
}

std::optional<std::vector<double>> penalties_of(const Follower& follower) {
  if (is_downward_monotone(follower)) {
    std::vector<double> profits(follower.items());
    for (int item = 0; item < follower.items(); ++item) profits[item] = std::max(0.0, follower.profit(item));
    return profits;
  }
  // With integer and continuous arcs together, a cycle could carry a fraction over an integer arc.
  const std::vector<char>& integer = follower.program.integer;
  if (std::ranges::adjacent_find(integer, std::not_equal_to()) != integer.end()) return std::nullopt;
  const std::optional<std::vector<Arc>> arcs = network_of(follower.program);
  if (!arcs) return std::nullopt;
  return cycle_losses(follower, *arcs);
}

}  // namespace mlv::interdiction
