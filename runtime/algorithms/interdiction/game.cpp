#include "runtime/algorithms/interdiction/game.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/helpers.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/common/refusals.hpp"
#include "runtime/algorithms/interdiction/penalties.hpp"
#include "runtime/algorithms/interdiction/plain_rows.hpp"
#include "runtime/engine/lp_solver.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/second_stage/second_stage.hpp"

namespace mlv::interdiction {
namespace {

constexpr const char* code = "unsupported-structure";
constexpr const char* hint = "leave --algorithm out, or see 'mlv check' for those that apply";

Diagnostic refusal(std::string_view need) {
  return {.code = code, .message = fmt::format("interdiction needs {}", need), .hint = hint};
}

/// Whether the leader's costs of the follower's variables are a negative multiple of the follower's own.
bool is_zero_sum(const SecondStage& stage) {
  const std::vector<double>& own = stage.program.cost;
  const auto leaders = std::span(stage.leader_cost).last(own.size());
  const auto largest = std::ranges::max_element(own, {}, [](double cost) { return std::abs(cost); });
  if (largest == own.end() || *largest == 0) return false;
  const double factor = leaders[largest - own.begin()] / *largest;
  return factor < 0 && std::ranges::equal(own, leaders, [&](double cost, double leader) {
           return std::abs(factor * cost - leader) <= tolerance::cancellation * std::abs(leader);
         });
}

bool is_bounded(LinearProgram program, const std::vector<double>& costs) {
  if (range_of(sparse(costs), program.lower, program.upper).lower > -infinity) return true;
  program.cost = costs;
  LpSolver lp(recession_cone(std::move(program)));
  return lp.solve() == LpStatus::optimal && lp.objective() > -tolerance::cancellation;
}

/// A second-stage row with terms of both players.
struct LinkingRow {
  Constraint own;
  std::vector<Term> leaders;
};

/// Reads  own <= upper - leaders  as a row that always holds and, if it has any force beyond that, as a blocking.
/// Returns false where it is something else.
bool read_side(LinkingRow side, const LinearProgram& leader, Follower& follower) {
  LinearProgram& program = follower.program;
  const Interval own = range_of(side.own.terms, program.lower, program.upper);
  const Interval taken = range_of(side.leaders, leader.lower, leader.upper);
  const double slip = tolerance::cancellation * (std::abs(side.own.upper) + std::abs(taken.upper));
  if (side.own.upper == infinity) return true;
  if (taken.upper == infinity) return false;
  if (own.upper + taken.upper <= side.own.upper + slip) return true;
  program.add_row({side.own.terms, -infinity, side.own.upper - taken.lower});
  std::erase_if(side.leaders, [&](const Term& term) { return leader.lower[term.column] == leader.upper[term.column]; });
  if (side.leaders.empty()) return true;
  const auto [lever, strength] = side.leaders.front();
  const double room = side.own.upper - taken.upper - own.lower;
  const bool is_switch = leader.integer[lever] != 0 && leader.lower[lever] == 0 && leader.upper[lever] == 1;
  if (side.leaders.size() > 1 || !is_switch || room < -slip) return false;
  for (const auto& [item, coefficient] : side.own.terms) {
    if (program.lower[item] == program.upper[item]) continue;
    if (room > (program.integer[item] != 0 ? (1 - tolerance::closed_gate) * std::abs(coefficient) : slip)) return false;
    const double direction = std::copysign(1.0, coefficient);
    std::vector<Blocker>& blockers = follower.blockers[item];
    if (!blockers.empty() && follower.direction[item] != direction) return false;
    follower.direction[item] = direction;
    const Blocker blocker{lever, strength > 0};
    if (std::ranges::find(blockers, blocker) == blockers.end()) blockers.push_back(blocker);
  }
  return true;
}

LinkingRow negated(LinkingRow row) {
  for (Term& term : row.own.terms) term.coefficient = -term.coefficient;
  for (Term& term : row.leaders) term.coefficient = -term.coefficient;
  row.own.upper = -std::exchange(row.own.lower, -row.own.upper);
  return row;
}

/// Measures each item from the bound at which it is blocked, or else from its lower bound.
void move_to_origin(Follower& follower) {
  LinearProgram& program = follower.program;
  for (int item = 0; item < follower.items(); ++item) {
    if (follower.direction[item] < 0) {
      program.upper[item] = -std::exchange(program.lower[item], -program.upper[item]);
      program.cost[item] = -program.cost[item];
    }
    const double shift = std::isfinite(program.lower[item]) ? program.lower[item] : 0;
    program.lower[item] -= shift;
    program.upper[item] -= shift;
    follower.origin.push_back(follower.direction[item] * shift);
    follower.leader_constant += follower.profit(item) * shift;
  }
  for (Constraint& row : program.rows) {
    const double shift = dot(row.terms, follower.origin);
    row.lower -= shift;
    row.upper -= shift;
    for (Term& term : row.terms) term.coefficient *= follower.direction[term.column];
  }
}

/// Takes the second stage's helpers, which must be products that stand in the objectives alone, and their rows out of
/// the stage. Returns each one's cost to the leader, or nothing where there are other helpers.
std::optional<std::vector<double>> remove_products(const Problem& problem, std::span<const Definition> products,
                                                   SecondStage& stage) {
  if (products.empty()) return std::vector<double>();
  LinearProgram& program = stage.program;
  const int end = problem.size() - static_cast<int>(products.size());
  const int items = end - problem.first_stage_size;
  const auto is_plain = [&](const Definition& product) {
    const int item = product.other - problem.first_stage_size;
    if (product.kind != Definition::Kind::product || !problem.is_first_stage(product.factor)) return false;
    return product.column >= end && item >= 0 && item < items &&
           std::isfinite(program.upper[item] - program.lower[item]);
  };
  if (!std::ranges::all_of(products, is_plain)) return std::nullopt;
  std::vector<Constraint> rows = std::exchange(program.rows, {});
  std::vector<std::vector<Term>> linking = std::exchange(stage.linking, {});
  std::size_t next = 0;
  for (const Row& row : problem.rows) {
    if (row.role != RowRole::second_stage) continue;
    const std::size_t at = next++;
    if (row.helper) continue;
    if (std::ranges::any_of(rows[at].terms, [&](const Term& term) { return term.column >= items; }))
      return std::nullopt;
    program.rows.push_back(std::move(rows[at]));
    stage.linking.push_back(std::move(linking[at]));
  }
  std::vector<double> costs(stage.leader_cost.begin() + end, stage.leader_cost.end());
  stage.leader_cost.resize(end);
  for (std::vector<double>* values : {&program.cost, &program.lower, &program.upper}) values->resize(items);
  program.integer.resize(items);
  return costs;
}

/// Turns the products' costs into discounts, once the items are measured from their origins.
void add_discounts(Follower& follower, std::span<const double> costs) {
  const int first = static_cast<int>(follower.leader_cost.size());
  for (std::size_t k = 0; k < costs.size(); ++k) {
    const int lever = follower.products[k].factor;
    const int item = follower.products[k].other - first;
    const double gain = costs[k] * follower.direction[item];
    follower.leader_cost[lever] += costs[k] * follower.origin[item];
    if (gain > 0) follower.program.cost[item] -= gain;
    if (gain != 0) follower.discounts.push_back({item, {lever, gain < 0}, std::abs(gain)});
  }
}

/// A discount that takes all the profit of an item that can be dropped is as good as a blocking, whose cuts are
/// stronger.
void block_worthless_items(Follower& follower) {
  const LinearProgram& program = follower.program;
  std::vector<bool> is_needed(follower.items());
  for (const Constraint& row : program.rows) {
    for (const Term& term : row.terms) {
      if (term.coefficient < 0 || row.lower > -infinity) is_needed[term.column] = true;
    }
  }
  std::erase_if(follower.discounts, [&](const Discount& discount) {
    const int item = discount.item;
    if (is_needed[item] || program.lower[item] != 0 ||
        discount.loss < (1 - tolerance::cancellation) * follower.profit(item))
      return false;
    std::vector<Blocker>& blockers = follower.blockers[item];
    if (std::ranges::find(blockers, discount.blocker) == blockers.end()) blockers.push_back(discount.blocker);
    return true;
  });
}

/// Rows in which the follower has no choice go to the leader, who must leave the follower a reaction.
std::variant<Follower, Diagnostic> follower_of(const Problem& problem, SecondStage stage, LinearProgram& leader) {
  if (!stage.coupling.empty()) return refusal("a leader whose constraints have none of the follower's variables");
  if (!is_zero_sum(stage)) return refusal("a leader who loses what the follower gains, and here the objectives differ");
  const int first = stage.first_stage_size();
  std::vector<Definition> products(std::ranges::lower_bound(problem.definitions, first, {}, &Definition::column),
                                   problem.definitions.end());
  const std::optional<std::vector<double>> product_costs = remove_products(problem, products, stage);
  if (!product_costs) return refusal("products of two variables only, and none in the follower's constraints");
  std::vector<Constraint> rows = std::exchange(stage.program.rows, {});
  Follower follower{
      .program = std::move(stage.program), .leader_constant = stage.leader_constant, .products = std::move(products)};
  follower.leader_cost.assign(stage.leader_cost.begin(), stage.leader_cost.begin() + first);
  follower.blockers.resize(follower.items());
  follower.direction.assign(follower.items(), 1);
  for (int item = 0; item < follower.items(); ++item) follower.program.cost[item] = -stage.leader_cost[first + item];
  std::vector<LinkingRow> linking;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (stage.linking[row].empty()) {
      follower.program.add_row(std::move(rows[row]));
    } else {
      linking.push_back({std::move(rows[row]), std::move(stage.linking[row])});
    }
  }
  make_rows_plain(follower.program);
  for (const LinkingRow& row : linking) {
    const Interval own = range_of(row.own.terms, follower.program.lower, follower.program.upper);
    if (own.lower >= own.upper) {
      leader.add_row({row.leaders, row.own.lower - own.lower, row.own.upper - own.lower});
      continue;
    }
    if (read_side(row, leader, follower) && read_side(negated(row), leader, follower)) continue;
    const int column = declared_column(problem, row.leaders.front().column);
    return refusal_at(
        problem, column, code,
        fmt::format("interdiction needs a leader who only blocks, as a binary x does in y <= u * (1 - x), "
                    "and '{}' acts on the follower in another way",
                    problem.variables[column].name),
        hint);
  }
  move_to_origin(follower);
  make_rows_plain(follower.program);
  add_discounts(follower, *product_costs);
  block_worthless_items(follower);
  return follower;
}

}  // namespace

std::vector<double> Follower::variables_at(std::vector<double> amounts, std::span<const double> decision) const {
  for (int item = 0; item < items(); ++item) amounts[item] = origin[item] + direction[item] * amounts[item];
  amounts.reserve(amounts.size() + products.size());
  for (const Definition& product : products)
    amounts.push_back(decision[product.factor] * amounts[product.other - decision.size()]);
  return amounts;
}

std::vector<double> Follower::costs_at(std::span<const double> decision) const {
  std::vector<double> costs = program.cost;
  for (const Discount& discount : discounts) costs[discount.item] += discount.loss * discount.blocker.level(decision);
  return costs;
}

std::vector<double> Follower::highest_costs() const {
  std::vector<double> costs = program.cost;
  for (const Discount& discount : discounts) costs[discount.item] += discount.loss;
  return costs;
}

std::variant<Game, Diagnostic> recognise(const Problem& problem) {
  if (problem.deciders == Deciders::one) {
    return Diagnostic{.code = "unsupported-class",
                      .message = "interdiction takes a leader and a follower, and this model has one decision maker",
                      .hint = hint};
  }
  Game game{.leader = first_stage_of(problem)};
  make_rows_plain(game.leader);
  bool can_block = false;
  for (const Scenario& scenario : problem.scenarios) {
    auto reading = follower_of(problem, second_stage_of(problem, scenario), game.leader);
    if (auto* reason = std::get_if<Diagnostic>(&reading)) return std::move(*reason);
    const Follower& follower = game.followers.emplace_back(std::get<Follower>(std::move(reading)));
    std::optional<std::vector<double>> penalties = penalties_of(follower);
    if (!penalties) {
      return refusal(
          "a bound on what a blocked item costs the follower, and can prove one only where items can be "
          "dropped freely or the constraints form a network");
    }
    game.penalties.push_back(std::move(*penalties));
    if (!is_bounded(follower.program, follower.program.cost) || !is_bounded(game.leader, follower.leader_cost))
      return refusal("objectives that are bounded whatever is blocked");
    can_block |= !follower.discounts.empty() ||
                 std::ranges::any_of(follower.blockers, [](const auto& blockers) { return !blockers.empty(); });
  }
  if (!can_block) return refusal("a variable of the follower that the leader can block");
  make_rows_plain(game.leader);
  return game;
}

}  // namespace mlv::interdiction
