#include "runtime/algorithms/rational/rational.hpp"

#include <algorithm>
#include <map>

#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/common/backoff.hpp"
#include "runtime/algorithms/common/refusals.hpp"
#include "runtime/algorithms/rational/optimality_conditions.hpp"
#include "runtime/engine/lattice.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/exact/follower.hpp"

namespace mlv {
namespace exact {
namespace {

using Outcome = Reaction::Outcome;

/// The reactions that are kept hold about so many numbers.
constexpr std::size_t remembered_numbers = 1'000'000;

/// Searches a relaxation that is the problem itself, and tries the first decisions that it meets on the way.
class Search : public BranchAndBound {
 public:
  Search(const Problem& problem, const HighPoint& relaxation, Run& run)
      : BranchAndBound(relaxation.program, run.stop()), problem_(problem), relaxation_(relaxation), run_(run) {}

  /// The least bound among the nodes that the gap let it leave.
  [[nodiscard]] double least_left() const { return least_left_; }

 protected:
  Branching branch() override {
    if (std::optional<Branching> branching = branch_on_violation(relaxation_.first_stage_end)) return *branching;
    std::optional<Branching> branching = branch_on_violation(relaxation_.program.size());
    if (!branching || trials_.is_due()) {
      const double before = run_.incumbent();
      evaluate();
      trials_.record(run_.incumbent() < before);
    }
    if (!branching && has_ray()) conclude_unbounded();
    return branching.value_or(Branching{});
  }

  bool is_cut_off(const Rational& bound) override {
    const double value = to_double(bound);
    // Below a gap of about the default, the last digits cost little, and the result reads better with them.
    if (value > cutoff_below(run_.incumbent(), 0)) return true;
    if (run_.gap() <= tolerance::verification || !run_.within_gap(value)) return false;
    least_left_ = std::min(least_left_, value);
    return true;
  }

  void start_node(double bound) override {
    run_.raise_bound(std::min(bound, least_left_));
    run_.start_nodes();
  }

  /// The reactions to the LP's first decision, which meets the first stage's rows. Offers the run their point.
  const std::vector<ExactReaction>& evaluate() {
    const std::vector<Rational> decision(lp().values().begin(), lp().values().begin() + problem_.first_stage_size);
    if (reactions_.size() * problem_.scenarios.size() * problem_.size() > remembered_numbers) reactions_.clear();
    if (const auto known = reactions_.find(decision); known != reactions_.end()) return known->second;
    const std::vector<ExactReaction>& found = reactions_[decision] =
        reactions_to(problem_, decision, run_.stop(), run_.threads());
    run_.count("exact_evaluations", 1);
    Response response = response_of(problem_, decision, found);
    if (response.outcome == Outcome::leader_unbounded && problem_.deciders != Deciders::pessimistic)
      conclude_unbounded();
    if (response.outcome == Outcome::found) run_.offer(response.value, std::move(response.point));
    return found;
  }

  const Problem& problem_;
  const HighPoint& relaxation_;

 private:
  Run& run_;
  double least_left_ = infinity;
  Backoff trials_{threshold::incumbent_worth};
  std::map<std::vector<Rational>, std::vector<ExactReaction>> reactions_;
};

/// Searches the high-point relaxation of a problem whose linking variables are integer. Once those are fixed, the
/// reactions are known. Before that, a reaction that no decision of a node can block bounds the follower's objective.
class LinkingSearch final : public Search {
 public:
  LinkingSearch(const Problem& problem, const HighPoint& relaxation, Run& run)
      : Search(problem, relaxation, run), linking_(structure_of(problem).linking_variables) {
    for (const Row& row : problem.rows) {
      if (row.role == RowRole::coupling && row.condition && problem.is_first_stage(row.condition->column))
        linking_.push_back(row.condition->column);
    }
  }

 private:
  Branching branch() override {
    if (std::optional<Branching> branching = branch_on_violation(relaxation_.first_stage_end)) return *branching;
    if (has_ray() && problem_.deciders == Deciders::one) return Search::branch();
    const std::vector<ExactReaction>& reactions = evaluate();
    if (!has_ray() && is_cut_off(lp().objective())) return {};
    const auto open = std::ranges::find_if(linking_, [&](int column) { return !is_fixed(column); });
    if (open == linking_.end()) return settle(reactions);
    for (std::size_t scenario = 0; scenario < reactions.size() && problem_.deciders != Deciders::one; ++scenario) {
      const HighPoint::Copy& copy = relaxation_.copies[scenario];
      const ExactReaction& reaction = reactions[scenario];
      if (!has_optimum(reaction) || !is_worse(copy.objective, reaction.value)) continue;
      if (const std::optional<int> column = threat_to(copy.stage, reaction.decision)) return branch_at(*column);
      return {{{{copy.objective, {std::nullopt, reaction.value}}}}};
    }
    return branch_at(*open);
  }

  [[nodiscard]] bool is_fixed(int column) const { return lp().bounds[column].is_point(); }
  [[nodiscard]] bool is_worse(int variable, const Rational& value) const {
    return lp().values()[variable] > value || (has_ray() && lp().ray()[variable] > 0);
  }
  [[nodiscard]] static bool has_optimum(const ExactReaction& reaction) {
    return reaction.outcome != Outcome::no_feasible_decision && reaction.outcome != Outcome::follower_unbounded;
  }

  /// A linking column whose moving within the node may make a decision of the follower's infeasible.
  [[nodiscard]] std::optional<int> threat_to(const Stage& stage, std::span<const Rational> decision) const {
    std::vector<Rational> values(lp().values().begin(), lp().values().begin() + stage.first_stage_size);
    values.insert(values.end(), decision.begin(), decision.end());
    for (const Inequality& row : stage.rows) {
      const bool is_off = row.condition && !where(*row.condition, true).bounds.contains(values[row.condition->column]);
      if (is_off && (!problem_.is_first_stage(row.condition->column) || is_fixed(row.condition->column))) continue;
      const Rational activity = value_of(row.terms, values);
      if (is_off && !row.bounds.contains(activity)) return row.condition->column;
      for (const int sign : {1, -1}) {
        if (!row.bounds.end(sign)) continue;
        Rational room = sign * (*row.bounds.end(sign) - activity);
        for (const auto& [column, coefficient] : row.terms) {
          if (!problem_.is_first_stage(column)) continue;
          const std::optional<Rational>& furthest = lp().bounds[column].end(sign * sgn(coefficient));
          if (furthest) room -= abs(coefficient * (*furthest - values[column]));
          if (coefficient != 0 && (!furthest || room < 0)) return column;
        }
      }
    }
    return std::nullopt;
  }

  /// For a node whose linking columns are fixed: restricts each scenario's copy to what the follower does.
  Branching settle(std::span<const ExactReaction> reactions) {
    Restrictions known;
    for (std::size_t scenario = 0; scenario < reactions.size(); ++scenario) {
      const HighPoint::Copy& copy = relaxation_.copies[scenario];
      const ExactReaction& reaction = reactions[scenario];
      const bool is_pessimistic = problem_.deciders == Deciders::pessimistic;
      const bool is_decided = std::ranges::all_of(copy.stage.coupling, [&](const Inequality& row) {
        return std::ranges::all_of(
            row.terms, [&](const Entry& term) { return !problem_.is_first_stage(term.index) || is_fixed(term.index); });
      });
      if (!has_optimum(reaction) || (is_pessimistic && !reaction.room) ||
          (is_decided && reaction.outcome == Outcome::breaks_coupling))
        return {};
      if (reaction.decision.size() == copy.stage.columns.size())
        known.push_back({copy.objective, {std::nullopt, reaction.value}});
      if (!is_pessimistic && !(is_decided && reaction.outcome == Outcome::found)) continue;
      for (int column = problem_.first_stage_size + copy.shift; const Rational& value : reaction.decision)
        known.push_back({column++, Bounds::at(value)});
      for (std::size_t row = 0; row < copy.tenders.size(); ++row)
        known.push_back({copy.tenders[row], (*reaction.room)[row]});
    }
    std::erase_if(known,
                  [&](const Restriction& one) { return !Bounds(lp().bounds[one.variable]).intersect(one.bounds); });
    return known.empty() ? Search::branch() : Branching{{std::move(known)}};
  }

  std::vector<int> linking_;
};

bool has_finite_linking(const Problem& problem) {
  return std::ranges::all_of(structure_of(problem).linking_variables, [&](int column) {
    return std::isfinite(problem.variables[column].upper - problem.variables[column].lower);
  });
}

}  // namespace
}  // namespace exact

std::optional<Diagnostic> rational_refusal(const Problem& problem) {
  if (problem.deciders == Deciders::one || !first_integer_recourse(problem)) return std::nullopt;
  return unless_integer_linking(problem);
}

Conclusion solve_rational(const Problem& problem, Run& run) {
  exact::HighPoint relaxation(problem, run.stop());
  const bool has_follower = problem.deciders != Deciders::one;
  const bool is_continuous = !first_integer_recourse(problem);
  const bool lists_decisions =
      !unless_integer_linking(problem) &&
      (has_follower ? !is_continuous || exact::has_finite_linking(problem)
                    : !is_continuous && problem.scenarios.size() > 1 && exact::has_finite_linking(problem));
  if (has_follower && !lists_decisions) exact::add_optimality_conditions(relaxation, problem.deciders);
  const std::unique_ptr<exact::Search> search = lists_decisions
                                                    ? std::make_unique<exact::LinkingSearch>(problem, relaxation, run)
                                                    : std::make_unique<exact::Search>(problem, relaxation, run);
  const LpStatus status = search->solve(relaxation.program.objective).status;
  run.count("rational_pivots", search->lp().pivots());
  if (status == LpStatus::unbounded) return Conclusion::unbounded;
  run.raise_bound(search->least_left());
  return Conclusion::searched;
}

}  // namespace mlv
