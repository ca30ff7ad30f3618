#include "runtime/algorithms/common/recourse_cuts/master_plugin.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "compiler/problem/risk.hpp"
#include "runtime/algorithms/common/decision.hpp"
#include "runtime/algorithms/common/linking.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"
#include "runtime/second_stage/reaction_subproblem.hpp"

namespace mlv {
namespace {

class MasterPlugin final : public Plugin {
 public:
  MasterPlugin(const Problem& problem, Scenarios scenarios, CutModel& model, std::vector<double> centre, Run& run)
      : problem_(problem),
        recourse_(scenarios.all),
        quick_(scenarios.quick),
        model_(model),
        run_(run),
        is_exact_(scenarios.is_exact),
        subproblem_(problem, run.stop(), run.pool()),
        centre_(std::move(centre)) {}

  Verdict examine(Node& node) override {
    const bool has_moved = node.round() == 0 || node.lp().iterations() != pivots_;
    pivots_ = node.lp().iterations();
    if (has_moved && add_known_cuts(node)) return Verdict::changed;
    if (!node.fractional().empty()) {
      return node.branch_on_fractional(node.fractional());
    }
    if (!node.is_foremost() && !wants_incumbent()) return Verdict::postponed;
    const std::vector<double> decision = rounded_decision(problem_, node.lp().point());
    const auto [entry, is_new] = visits_.try_emplace(decision);
    Visit& visit = entry->second;
    if (is_new && run_.is_on(Switch::pareto_cuts)) {
      // The LPs are degenerate at a corner of the box. A step inwards picks the duals whose cuts are best there
      // (Magnanti and Wong).
      run_.count("bounding_passes", 1);
      std::vector<double> inside = decision;
      for (std::size_t k = 0; k < inside.size(); ++k) inside[k] += threshold::pareto_step * (centre_[k] - inside[k]);
      model_.add(quick_.at(inside), inside);
      if (add_known_cuts(node)) return Verdict::changed;
    }
    if (!std::exchange(visit.is_linearised, true)) {
      linearise(decision, visit);
      if (node.lp().objective() > node.cutoff()) return Verdict::closed;
      if (add_known_cuts(node)) return Verdict::changed;
    }
    if (!is_exact_ && !visit.is_evaluated && !visit.costs.empty() && !evaluate(node, decision, visit))
      return Verdict::unbounded;
    if (node.lp().objective() > node.cutoff()) return Verdict::closed;
    return leave_behind(node, decision);
  }

  Verdict examine_unbounded(Node& /*node*/) override {
    throw numerically_undecided("whether the master problem is bounded");
  }

 private:
  struct Visit {
    std::vector<double>
        costs;  ///< Of each scenario's LP, until it is evaluated exactly. Empty where one is infeasible.
    bool is_linearised = false;
    bool is_evaluated = false;
  };

  /// Scenarios are costly, so they are solved for the node with the best bound alone. A long search makes exceptions,
  /// so that a limit does not find it with empty hands.
  [[nodiscard]] bool wants_incumbent() const { return !is_exact_ && visits_.size() >= next_exception_; }

  bool add_known_cuts(Node& node) {
    std::vector<Constraint> broken = model_.broken_by(node.lp().point());
    for (Constraint& cut : broken) node.add_cut(std::move(cut), Scope::subtree);
    return !broken.empty();
  }

  void linearise(const std::vector<double>& decision, Visit& visit) {
    run_.count("scenario_passes", 1);
    std::vector<std::vector<double>> decisions;
    Linearisation found = recourse_.at(decision, is_exact_ ? &decisions : nullptr);
    model_.add(found, decision);
    if (found.parts.empty()) return;
    const double value = risk_value(problem_, found.costs);
    if (is_exact_ && meets_first_stage(problem_, decision)) run_.offer(value, {decision, std::move(decisions)});
    if (!is_exact_ && value < run_.incumbent()) visit.costs = std::move(found.costs);
  }

  /// Returns false where the cost has no bound.
  bool evaluate(const Node& node, const std::vector<double>& decision, Visit& visit) {
    run_.count("exact_evaluations", 1);
    visit.is_evaluated = true;
    next_exception_ = std::max(next_exception_, 2 * visits_.size());
    const std::vector<double> lower_bounds = std::exchange(visit.costs, {});
    Response response = subproblem_.evaluate(decision, {node.cutoff() + model_.offset(), lower_bounds});
    if (response.value < infinity && meets_first_stage(problem_, decision))
      run_.offer(response.value, std::move(response.point));
    return response.outcome != Reaction::Outcome::leader_unbounded || problem_.deciders == Deciders::pessimistic;
  }

  /// The decision has had its chance, yet the master still believes in it.
  Verdict leave_behind(Node& node, const std::vector<double>& decision) {
    const std::span<const int> integers = node.relaxation().integers;
    const int column = open_column(node.lp(), integers);
    if (column < 0) return Verdict::closed;
    refuse_endless_search(problem_, node, integers);
    if (!is_exact_ && run_.is_on(Switch::no_good_cuts) && node.round() < threshold::no_good_rounds) {
      if (std::optional<Constraint> cut = no_good_cut(node.relaxation(), integers, decision)) {
        if (!holds(cut->terms, {cut->lower, cut->upper}, node.lp().point(), tolerance::deep_cut_violation)) {
          node.add_cut(std::move(*cut), Scope::everywhere);
          return Verdict::changed;
        }
      }
    }
    return node.branch_at(column, decision[column]);
  }

  const Problem& problem_;
  RecourseLp& recourse_;
  RecourseLp& quick_;
  CutModel& model_;
  Run& run_;
  bool is_exact_;
  ReactionSubproblem subproblem_;
  std::vector<double> centre_;
  std::map<std::vector<double>, Visit> visits_;
  std::size_t next_exception_ = threshold::decisions_without_incumbent;
  long pivots_ = 0;
};

}  // namespace

std::unique_ptr<Plugin> make_master_plugin(const Problem& problem, Scenarios scenarios, CutModel& model,
                                           std::vector<double> centre, Run& run) {
  return std::make_unique<MasterPlugin>(problem, scenarios, model, std::move(centre), run);
}

}  // namespace mlv
