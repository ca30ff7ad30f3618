#include "runtime/algorithms/dual_decomposition/decomposition.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "compiler/problem/risk.hpp"
#include "runtime/algorithms/dual_decomposition/tightening.hpp"
#include "runtime/engine/lattice.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/second_stage/second_stage.hpp"
#include "runtime/second_stage/value_function.hpp"

namespace mlv {
namespace {

/// For each column, the first column that a chain of rows joins it to.
std::vector<int> components_of(const LinearProgram& program) {
  std::vector<int> first(program.columns());
  std::iota(first.begin(), first.end(), 0);
  const auto root = [&](int column) {
    while (first[column] != column) column = first[column] = first[first[column]];
    return column;
  };
  for (const Constraint& row : program.rows) {
    for (const Term& term : row.terms) {
      const int one = root(term.column);
      const int other = root(row.terms.front().column);
      first[std::max(one, other)] = std::min(one, other);
    }
  }
  for (int column = 0; column < program.columns(); ++column) first[column] = root(column);
  return first;
}

/// Scales a form so that it equals its multiples, and returns whether it is integer. Any other stays near its row's
/// units, since tolerances on tenders must mean as much as those on rows.
bool normalise_tender(std::vector<Term>& terms, std::span<const char> integer) {
  const double lead = terms.front().coefficient;
  for (Term& term : terms) term.coefficient /= lead;
  const double step = value_step(terms, integer);
  const bool is_integer = std::ranges::all_of(
      terms, [&](const Term& term) { return std::abs(term.coefficient) < step * threshold::whole_tender_coefficient; });
  const double unit = std::exp2(4 * std::rint(std::log2(std::abs(lead)) / 4));
  for (Term& term : terms) term.coefficient = is_integer ? std::rint(term.coefficient / step) : term.coefficient * unit;
  return is_integer;
}

class Splitter {
 public:
  Splitter(Decomposition& result, LpSolver& first_stage) : result_(result), first_stage_(first_stage) {}

  void add_scenario(int scenario, const SecondStage& stage) {
    const LinearProgram& program = stage.program;
    const std::vector<int> component = components_of(program);
    std::vector<BlockProgram> blocks;
    std::vector<int> block_of(program.columns());
    std::vector<int> place(program.columns());
    for (int column = 0; column < program.columns(); ++column) {
      if (component[column] == column) blocks.emplace_back();
      block_of[column] =
          component[column] == column ? static_cast<int>(blocks.size()) - 1 : block_of[component[column]];
      BlockProgram& block = blocks[block_of[column]];
      block.columns.push_back(column);
      place[column] = block.program.add_column({program.lower[column], program.upper[column]}, program.cost[column],
                                               program.integer[column] != 0);
    }
    for (int index = 0; index < std::ssize(program.rows); ++index) {
      Constraint row = program.rows[index];
      BlockProgram& block = row.terms.empty() ? blocks.emplace_back() : blocks[block_of[row.terms.front().column]];
      for (Term& term : row.terms) term.column = place[term.column];
      add_row(block, std::move(row), stage.linking[index]);
    }
    for (int position = 0; position < std::ssize(blocks); ++position) {
      blocks[position].scenario = scenario;
      blocks[position].position = position;
      tighten_big_m(blocks[position].program, blocks[position].size());
      set_budget(blocks[position]);
      result_.blocks.push_back(std::move(blocks[position]));
    }
  }

  /// Adds a block whose value is a form of the first stage.
  void add_linear_cost(int scenario, const std::vector<Term>& cost) {
    BlockProgram block{.scenario = scenario};
    block.program.add_column({}, 1);
    add_row(block, {{{0, -1}}, 0, 0}, cost);
    result_.blocks.push_back(std::move(block));
  }

 private:
  void add_row(BlockProgram& block, Constraint row, const std::vector<Term>& linking) {
    if (!linking.empty()) {
      const int index = tender_of(linking);
      const Tender& tender = result_.tenders[index];
      const int copy = block.size() + static_cast<int>(std::ranges::find(block.tenders, index) - block.tenders.begin());
      if (copy == block.program.columns()) {
        block.tenders.push_back(index);
        block.program.add_column(tender.range, 0, tender.integer);
      }
      row.terms.push_back({copy, linking.front().coefficient / tender.terms.front().coefficient});
    }
    block.program.add_row(std::move(row));
  }

  /// Sums the copies as they stand in the block's inequalities, each turned into an upper limit.
  void set_budget(BlockProgram& block) {
    std::vector<double> weights(block.program.columns());
    for (const Constraint& row : block.program.rows) {
      if (row.terms.empty() || row.terms.back().column < block.size()) continue;
      weights[row.terms.back().column] = row.terms.back().coefficient * (row.upper < infinity ? 1 : -1);
    }
    std::vector<Term> terms = sparse(weights);
    if (terms.size() < 2) return;
    std::vector<double> form(result_.first_stage.columns());
    for (const auto& [copy, weight] : terms) {
      for (const Term& term : result_.tenders[block.tenders[copy - block.size()]].terms)
        form[term.column] += weight * term.coefficient;
    }
    const auto [known, is_new] = budgets_.try_emplace(form);
    if (is_new) known->second = {least_of(sparse(form), 1, first_stage_), -least_of(sparse(form), -1, first_stage_)};
    const Interval apart = range_of(terms, block.program.lower, block.program.upper);
    const auto [lower, upper] = known->second;
    const double margin = tolerance::near(apart.upper - apart.lower, tolerance::verification);
    if (lower - margin > apart.lower || upper + margin < apart.upper)
      block.budget = {std::move(terms), lower - margin, upper + margin};
  }

  int tender_of(std::vector<Term> terms) {
    const bool integer = normalise_tender(terms, result_.first_stage.integer);
    std::vector<double> key;
    for (const Term& term : terms) key.insert(key.end(), {static_cast<double>(term.column), term.coefficient});
    const auto [known, is_new] = index_.try_emplace(std::move(key), result_.tenders.size());
    if (!is_new) return known->second;
    Interval range{least_of(terms, 1, first_stage_), -least_of(terms, -1, first_stage_)};
    range.upper = std::max(range.lower, range.upper);
    result_.tenders.push_back({std::move(terms), integer ? rounded_inwards(range) : range, integer});
    return known->second;
  }

  Decomposition& result_;
  LpSolver& first_stage_;
  std::unordered_map<std::vector<double>, int, NumbersHash> index_;
  std::unordered_map<std::vector<double>, Interval, NumbersHash> budgets_;
};

}  // namespace

void BlockProgram::narrow(const Constraint& row, std::span<const double> decision, std::span<Interval> copies) const {
  if (row.terms.empty() || row.terms.back().column < size()) return;
  double taken = 0;
  for (const Term& term : std::span(row.terms).first(row.terms.size() - 1))
    taken += term.coefficient * decision[term.column];
  const auto [column, factor] = row.terms.back();
  Interval allowed{(row.lower - taken) / factor, (row.upper - taken) / factor};
  if (factor < 0) std::swap(allowed.lower, allowed.upper);
  if (program.integer[column] != 0) allowed = rounded_inwards(allowed);
  Interval& copy = copies[column - size()];
  copy = {std::max(copy.lower, allowed.lower), std::min(copy.upper, allowed.upper)};
}

double least_of(std::span<const Term> form, double sign, LpSolver& lp) {
  std::vector<double> costs(lp.columns());
  for (const Term& term : form) costs[term.column] = sign * term.coefficient;
  lp.set_costs(costs);
  const LpStatus status = lp.solve();
  return status == LpStatus::optimal ? lp.objective() : status == LpStatus::unbounded ? -infinity : infinity;
}

std::optional<Decomposition> decompose(const Problem& problem, const Stop& stop) {
  Decomposition result{first_stage_of(problem)};
  LpSolver first_stage(result.first_stage, stop);
  if (first_stage.solve() == LpStatus::infeasible) return std::nullopt;
  Splitter splitter(result, first_stage);
  std::vector<double>& cost = result.first_stage.cost;
  for (const Term& term : problem.leader.terms) {
    if (problem.is_first_stage(term.column)) cost[term.column] = sign_of(problem.leader.sense) * term.coefficient;
  }
  const std::vector<double> core_cost = cost;
  for (int scenario = 0; scenario < std::ssize(problem.scenarios); ++scenario) {
    stop.check();
    const SecondStage stage = second_stage_of(problem, problem.scenarios[scenario]);
    splitter.add_scenario(scenario, stage);
    result.constants.push_back(stage.leader_constant);
    std::vector<Term> extra;
    for (int column = 0; column < problem.first_stage_size; ++column) {
      const double difference = stage.leader_cost[column] - core_cost[column];
      if (is_expectation(problem.risk)) {
        cost[column] += problem.scenarios[scenario].probability * difference;
      } else if (difference != 0) {
        extra.push_back({column, difference});
      }
    }
    if (!extra.empty()) splitter.add_linear_cost(scenario, extra);
  }
  return result;
}

}  // namespace mlv
