#include "runtime/algorithms/l_shaped/master_plugin.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "compiler/problem/risk.hpp"
#include "runtime/algorithms/branch_and_cut/knob.hpp"
#include "runtime/algorithms/common/linking.hpp"
#include "runtime/engine/undecided.hpp"
#include "runtime/second_stage/responder.hpp"

namespace mlv {
namespace {

class MasterPlugin final : public Plugin {
 public:
  MasterPlugin(const Problem& problem, RecourseLp& recourse, CutModel& model, bool is_exact, Run& run)
      : problem_(problem),
        recourse_(recourse),
        model_(model),
        run_(run),
        is_exact_(is_exact),
        responder_(problem, run.stop(), run.threads()) {}

  Verdict examine(Node& node) override {
    const bool has_moved = node.round() == 0 || node.lp().iterations() != pivots_;
    pivots_ = node.lp().iterations();
    if (has_moved && add_known_cuts(node)) return Verdict::changed;
    if (!node.fractional().empty()) {
      if (node.depth() <= knob("FDEPTH", -1) && node.round() < 3) {
        model_.add(recourse_.at(node.lp().point().first(problem_.first_stage_size)), node.lp().point());
        if (add_known_cuts(node)) return Verdict::changed;
      }
      return node.branch_on_fractional(node.fractional());
    }
    std::vector<double> decision(node.lp().point().begin(), node.lp().point().begin() + problem_.first_stage_size);
    for (const int column : node.relaxation().integers) decision[column] = std::rint(decision[column]);
    const auto [entry, is_new] = visits_.try_emplace(decision);
    Visit& visit = entry->second;
    if (is_new) {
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
    bool is_evaluated = false;
  };

  bool add_known_cuts(Node& node) {
    std::vector<Constraint> broken = model_.broken_by(node.lp().point());
    for (Constraint& cut : broken) node.add_cut(std::move(cut), Scope::subtree);
    return !broken.empty();
  }

  void linearise(const std::vector<double>& decision, Visit& visit) {
    run_.count("l_shaped_iterations", 1);
    std::vector<std::vector<double>> decisions;
    Linearisation found = recourse_.at(decision, is_exact_ ? &decisions : nullptr);
    model_.add(found, decision);
    if (found.parts.empty()) return;
    const double value = risk_value(problem_, found.costs);
    if (is_exact_ && is_feasible(decision)) run_.offer(value, {decision, std::move(decisions)});
    if (!is_exact_ && value < run_.incumbent()) visit.costs = std::move(found.costs);
  }

  /// Rounding may break a row with a large coefficient.
  [[nodiscard]] bool is_feasible(std::span<const double> decision) const {
    return std::ranges::all_of(model_.master().rows, [&](const Constraint& row) {
      return holds(row.terms, {row.lower, row.upper}, decision, 1e-7);
    });
  }

  /// Returns false where the cost has no bound.
  bool evaluate(const Node& node, const std::vector<double>& decision, Visit& visit) {
    run_.count("exact_evaluations", 1);
    visit.is_evaluated = true;
    Response response = responder_.respond(decision, std::exchange(visit.costs, {}), node.cutoff() + model_.offset());
    if (response.value < infinity && is_feasible(decision)) run_.offer(response.value, std::move(response.point));
    return response.outcome != Reaction::Outcome::leader_unbounded || problem_.deciders == Deciders::pessimistic;
  }

  /// The decision has had its chance, yet the master still believes in it.
  Verdict leave_behind(Node& node, const std::vector<double>& decision) {
    const std::span<const int> integers = node.relaxation().integers;
    const int column = open_column(node.lp(), integers);
    if (column < 0) return Verdict::closed;
    refuse_endless_search(problem_, node, integers);
    if (!is_exact_ && node.round() < 20 && knob("NOGOOD", 1)) {
      if (std::optional<Constraint> cut = no_good_cut(node.relaxation(), integers, decision)) {
        if (!holds(cut->terms, {cut->lower, cut->upper}, node.lp().point(), 1e-3)) {
          node.add_cut(std::move(*cut), Scope::everywhere);
          return Verdict::changed;
        }
      }
    }
    return node.branch_at(column, decision[column]);
  }

  const Problem& problem_;
  RecourseLp& recourse_;
  CutModel& model_;
  Run& run_;
  bool is_exact_;
  Responder responder_;
  std::map<std::vector<double>, Visit> visits_;
  long pivots_ = 0;
};

}  // namespace

std::unique_ptr<Plugin> make_master_plugin(const Problem& problem, RecourseLp& recourse, CutModel& model, bool is_exact,
                                           Run& run) {
  return std::make_unique<MasterPlugin>(problem, recourse, model, is_exact, run);
}

}  // namespace mlv
