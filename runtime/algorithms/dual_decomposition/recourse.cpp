#include "runtime/algorithms/dual_decomposition/recourse.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/problem/risk.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/engine/clean_cut.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

using Kind = BlockShare::Question::Kind;

constexpr std::size_t max_feasibility_cuts = 50;

}  // namespace

Recourse::Recourse(const Problem& problem, const Decomposition& decomposition, Run& run)
    : problem_(problem),
      decomposition_(decomposition),
      run_(run),
      shares_(run.pool(), lanes_for(blocks(), run.pool()), run.stop(),
              [&all = decomposition.blocks](Lane range) {
                return BlockShare::Setup{part_for(range, all, [&] { return items_in(range, all); })};
              }),
      least_costs_(ask({Kind::least_cost}).values) {
  form_groups();
  const Structure structure = structure_of(problem);
  const bool has_mixed_recourse =
      structure.second_stage_integers > 0 && structure.second_stage_integers < problem.second_stage_size();
  if (run.is_on(Switch::polishing) && has_mixed_recourse && structure.first_stage_integers < problem.first_stage_size)
    polisher_.emplace(problem, run);
}

BlockShare::Answer Recourse::ask(const BlockShare::Question& question) {
  std::vector<BlockShare::Answer> answers = shares_.ask(question);
  if (answers.empty()) return {};
  BlockShare::Answer all = std::move(answers.front());
  for (BlockShare::Answer& answer : std::span(answers).subspan(1)) {
    gather(all.values, answer.values);
    gather(all.kinds, answer.kinds);
    gather(all.numbers, answer.numbers);
    gather(all.proposals, answer.proposals);
    gather(all.proposers, answer.proposers);
  }
  return all;
}

/// Blocks at one position in their scenarios tend to share their tenders, so that their sum has few dimensions.
void Recourse::form_groups() {
  int positions = 1;
  for (const BlockProgram& block : decomposition_.blocks) positions = std::max(positions, block.position + 1);
  const int lanes = std::clamp(threshold::block_groups / positions, 1, static_cast<int>(problem_.scenarios.size()));
  groups_.resize(is_expectation(problem_.risk) ? std::min(threshold::block_groups, positions * lanes) : 1);
  for (int index = 0; index < blocks(); ++index) {
    const BlockProgram& block = decomposition_.blocks[index];
    groups_[(block.position * lanes + block.scenario % lanes) % groups_.size()].push_back(index);
  }
}

bool Recourse::is_infeasible() const { return std::ranges::count(least_costs_, infinity) > 0; }
bool Recourse::is_unbounded() const { return std::ranges::count(least_costs_, -infinity) > 0; }

std::vector<double> Recourse::scenario_costs(std::span<const double> values) const {
  std::vector<double> costs = decomposition_.constants;
  for (int index = 0; index < blocks(); ++index) costs[decomposition_.blocks[index].scenario] += values[index];
  return costs;
}

std::vector<double> Recourse::floors() const {
  const std::vector<double> weights = risk_weights(problem_, scenario_costs(least_costs_));
  std::vector<double> floors(groups_.size());
  floors[0] = std::inner_product(weights.begin(), weights.end(), decomposition_.constants.begin(), 0.0);
  for (std::size_t group = 0; group < groups_.size(); ++group) {
    for (const int index : groups_[group])
      floors[group] += weights[decomposition_.blocks[index].scenario] * least_costs_[index];
  }
  return floors;
}

Constraint Recourse::row_for(std::optional<int> column, double constant, std::span<const Term> slopes) const {
  std::vector<double> dense(problem_.first_stage_size);
  double largest = 0;
  for (const auto& [tender, slope] : slopes) {
    for (const Term& term : decomposition_.tenders[tender].terms) {
      dense[term.column] -= slope * term.coefficient;
      largest = std::max(largest, std::abs(slope * term.coefficient));
    }
  }
  Constraint row{sparse(dense), constant};
  clean_cut(row, std::max(largest, column ? std::abs(constant) : 0), [&](int k) {
    return Interval{problem_.variables[k].lower, problem_.variables[k].upper};
  });
  if (column) row.terms.push_back({*column, 1});
  return row;
}

Recourse::Cuts Recourse::cuts(const Region& region, double slack) {
  run_.count("rounds_of_lagrangian_cuts", 1);
  const double slack_of_block = slack * static_cast<double>(problem_.scenarios.size()) / std::max(1, blocks());
  const BlockShare::Answer supports = ask({Kind::support,
                                           {region.target.begin(), region.target.end()},
                                           {region.box.begin(), region.box.end()},
                                           {region.restrictions.begin(), region.restrictions.end()},
                                           slack_of_block});
  const std::vector<double>& heights = supports.values;
  std::vector<std::size_t> starts{0};
  for (const BlockProgram& block : decomposition_.blocks) starts.push_back(starts.back() + block.tenders.size());
  std::vector<double> slopes(decomposition_.tenders.size());
  const auto add_up = [&](int index, double weight) {
    const std::vector<int>& tenders = decomposition_.blocks[index].tenders;
    for (std::size_t k = 0; k < tenders.size(); ++k) slopes[tenders[k]] += weight * supports.numbers[starts[index] + k];
    return weight * heights[index];
  };
  const auto finish = [&](std::optional<int> column, double height) {
    const std::vector<Term> terms = sparse(slopes);
    std::ranges::fill(slopes, 0);
    return row_for(column, height - dot(terms, region.target), terms);
  };
  Cuts cuts;
  for (int index = 0; index < blocks(); ++index) {
    cuts.is_empty |= supports.kinds[index] == Support::Kind::empty;
    if (supports.kinds[index] == Support::Kind::feasibility && cuts.feasibility.size() < max_feasibility_cuts)
      cuts.feasibility.push_back(finish(std::nullopt, add_up(index, 1)));
  }
  if (cuts.is_empty || !cuts.feasibility.empty()) return cuts;
  weights_ = risk_weights(problem_, scenario_costs(heights));
  double height = std::inner_product(weights_.begin(), weights_.end(), decomposition_.constants.begin(), 0.0);
  for (int group = 0; group < std::ssize(groups_); ++group, height = 0) {
    for (const int index : groups_[group]) height += add_up(index, weights_[decomposition_.blocks[index].scenario]);
    cuts.cost.push_back(finish(problem_.first_stage_size + group, height));
  }
  return cuts;
}

std::optional<Point> Recourse::evaluate(std::span<const double> first_stage) {
  std::vector<double> tenders;
  tenders.reserve(decomposition_.tenders.size());
  for (const Tender& tender : decomposition_.tenders) tenders.push_back(dot(tender.terms, first_stage));
  const std::vector<double> values = ask({Kind::evaluate, std::move(tenders)}).values;
  if (std::ranges::count(values, infinity) > 0) return std::nullopt;
  const double value =
      std::inner_product(first_stage.begin(), first_stage.end(), decomposition_.first_stage.cost.begin(),
                         risk_value(problem_, scenario_costs(values)));
  if (value >= run_.incumbent() && !polisher_) return std::nullopt;
  Point point{{first_stage.begin(), first_stage.end()}, {}};
  point.second_stage.assign(problem_.scenarios.size(), std::vector<double>(problem_.second_stage_size()));
  const std::vector<double> decisions = ask({Kind::decision}).numbers;
  for (std::size_t next = 0; const BlockProgram& block : decomposition_.blocks) {
    for (const int column : block.columns) point.second_stage[block.scenario][column] = decisions[next++];
  }
  run_.offer(value, point);
  return point;
}

std::optional<Proposal> Recourse::try_out(std::span<const double> first_stage, std::span<const double> target) {
  std::optional<Point> point = evaluate(first_stage);
  const std::optional<Proposal> proposal = best_proposal(target);
  for (int round = 0; round < threshold::polishing_rounds && point && polisher_; ++round) {
    const std::optional<std::vector<double>> better = polisher_->improve(*point);
    point = better ? evaluate(*better) : std::nullopt;
  }
  return proposal;
}

std::optional<Proposal> Recourse::best_proposal(std::span<const double> target) {
  // For each tender, the branch nearest to the target, with the scores of all. The last is the best on a block's
  // column.
  std::vector<Proposal> best(target.size() + 1);
  const BlockShare::Answer all = ask({Kind::propose});
  for (std::size_t k = 0; k < all.proposals.size(); ++k) {
    Proposal proposal = all.proposals[k];
    // A scenario without weight in the bound may yet have some in the true cost.
    proposal.score *=
        weights_[decomposition_.blocks[all.proposers[k]].scenario] + 0.01 / static_cast<double>(weights_.size());
    if (proposal.block >= 0) {
      if (proposal.score > best.back().score) best.back() = proposal;
      continue;
    }
    Proposal& held = best[proposal.index];
    const double score = held.score + proposal.score;
    const double at = target[proposal.index];
    if (held.score == 0 || std::abs(proposal.at - at) < std::abs(held.at - at)) held = proposal;
    held.score = score;
  }
  const Proposal& chosen = *std::ranges::max_element(best, {}, &Proposal::score);
  return chosen.score > 0 ? std::optional(chosen) : std::nullopt;
}

}  // namespace mlv
