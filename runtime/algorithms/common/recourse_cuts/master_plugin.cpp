#include "runtime/algorithms/common/recourse_cuts/master_plugin.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/algorithms/common/decision.hpp"
#include "runtime/algorithms/common/linking.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

class MasterPlugin final : public Plugin {
 public:
  MasterPlugin(Candidates& candidates, MasterHeuristics& heuristics, std::vector<double> centre, Run& run)
      : problem_(candidates.problem()),
        candidates_(candidates),
        heuristics_(heuristics),
        model_(candidates.model()),
        run_(run),
        is_exact_(candidates.scenarios().is_exact),
        centre_(std::move(centre)) {}

  Verdict examine(Node& node) override {
    if (candidates_.is_unbounded()) return Verdict::unbounded;
    const bool has_moved = node.round() == 0 || node.lp().iterations() != pivots_;
    pivots_ = node.lp().iterations();
    if (has_moved && add_known_cuts(node)) return Verdict::changed;
    if (!node.fractional().empty()) {
      if (separate_fractional(node)) return Verdict::changed;
      while (heuristics_.is_due() && !run_.within_gap(run_.bound())) heuristics_.search(node.lp().point());
      if (candidates_.is_unbounded()) return Verdict::unbounded;
      if (node.lp().objective() > node.cutoff()) return Verdict::closed;
      return node.branch_on_fractional(node.fractional());
    }
    // Scenarios are costly, so they are solved for the node with the best bound alone, but for the heuristics' share.
    if (node.is_foremost()) return examine_integer(node);
    if (!heuristics_.is_due()) return Verdict::postponed;
    const double before = run_.work();
    const Verdict verdict = examine_integer(node);
    heuristics_.add_work(run_.work() - before);
    return verdict;
  }

  Verdict examine_unbounded(Node& /*node*/) override {
    throw numerically_undecided("whether the master problem is bounded");
  }

 private:
  /// In a long search, the optimum of a node that holds the bound gets cuts from the scenarios, within a share of the
  /// work.
  bool separate_fractional(Node& node) {
    if (!is_exact_ || run_.work() < threshold::quick_search_work ||
        separating_ > threshold::master_heuristic_share * run_.work() || !node.is_foremost() ||
        !run_.is_on(Switch::fractional_benders_cuts))
      return false;
    if (node.round() > 0 && node.last_rise() < tolerance::near(node.lp().objective(), tolerance::cheap_cut_violation))
      return false;
    const double before = run_.work();
    const auto trial = node.lp().point().first(problem_.first_stage_size);
    run_.count("bounding_passes", 1);
    model_.add(candidates_.scenarios().quick.at(trial), trial);
    separating_ += run_.work() - before;
    return add_known_cuts(node);
  }

  Verdict examine_integer(Node& node) {
    const std::vector<double> decision = rounded_decision(problem_, node.lp().point());
    if (candidates_.bound(decision, centre_) && add_known_cuts(node)) return Verdict::changed;
    if (candidates_.linearise(decision)) {
      if (node.lp().objective() > node.cutoff()) return Verdict::closed;
      if (add_known_cuts(node)) return Verdict::changed;
    }
    candidates_.evaluate(decision, node.cutoff() + model_.offset());
    if (candidates_.is_unbounded()) return Verdict::unbounded;
    if (node.lp().objective() > node.cutoff()) return Verdict::closed;
    return leave_behind(node, decision);
  }

  bool add_known_cuts(Node& node) {
    std::vector<Constraint> broken = model_.broken_by(node.lp().point());
    for (Constraint& cut : broken) node.add_cut(std::move(cut), Scope::subtree);
    return !broken.empty();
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
  Candidates& candidates_;
  MasterHeuristics& heuristics_;
  CutModel& model_;
  Run& run_;
  bool is_exact_;
  std::vector<double> centre_;
  double separating_ = 0;  ///< The work spent on cuts at fractional points.
  long pivots_ = 0;
};

}  // namespace

std::unique_ptr<Plugin> make_master_plugin(Candidates& candidates, MasterHeuristics& heuristics,
                                           std::vector<double> centre, Run& run) {
  return std::make_unique<MasterPlugin>(candidates, heuristics, std::move(centre), run);
}

}  // namespace mlv
