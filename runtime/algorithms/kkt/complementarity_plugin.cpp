#include "runtime/algorithms/kkt/complementarity_plugin.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/algorithms/common/backoff.hpp"
#include "runtime/algorithms/common/decision.hpp"
#include "runtime/algorithms/common/linking.hpp"
#include "runtime/algorithms/kkt/face_search.hpp"
#include "runtime/engine/milp_solver.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"
#include "runtime/second_stage/reaction_subproblem.hpp"

namespace mlv {
namespace {

class ComplementarityPlugin final : public Plugin {
 public:
  ComplementarityPlugin(const Problem& problem, const NestedProgram& nested, const Conditions& conditions, Run& run)
      : problem_(problem),
        conditions_(conditions),
        run_(run),
        faces_(nested, run.stop()),
        subproblem_(problem, run.stop(), 1) {}

  Verdict examine(Node& node) override {
    const LpSolver& lp = node.lp();
    if (run_.is_on(Switch::face_search) && face_search_.is_due() && node.fractional().empty()) {
      const double before = run_.incumbent();
      if (!search_face(lp.point(), node.cutoff())) return Verdict::unbounded;
      face_search_.record(run_.incumbent() < before);
      if (lp.objective() > node.cutoff()) return Verdict::closed;
    }
    refuse_endless_search(problem_, node, node.relaxation().integers);
    if (!node.fractional().empty()) return node.branch_on_fractional(node.fractional());
    list_broken_pairs(lp);
    // The products add up to the inner LPs' duality gaps. Where those are about 0, the point may well be feasible.
    if (broken_.empty() || broken_.front().first < tolerance::active) {
      if (!offer(lp.point())) return Verdict::unbounded;
      if (lp.objective() > node.cutoff()) return Verdict::closed;
    }
    return broken_.empty() ? settle(node, run_) : branch_on_best(node);
  }

  /// Only a pair whose slack grows along a ray can cut that ray off.
  Verdict examine_unbounded(Node& node) override {
    LinearProgram program = node.lp().program();
    LpSolver cone(recession_cone(program), run_.stop());
    if (cone.solve() != LpStatus::optimal) throw numerically_undecided("whether the relaxation is bounded");
    program.integer = node.relaxation().program.integer;
    std::ranges::fill(program.cost, 0);
    const MilpResult start = solve_milp(program, run_.stop());
    if (!start.found()) return Verdict::closed;
    if (!search_face(start.point, node.cutoff())) return Verdict::unbounded;
    const ComplementaryPair* best = nullptr;
    const auto growth = [&](const ComplementaryPair& pair) { return pair.sign * cone.values()[pair.variable]; };
    for (const ComplementaryPair& pair : conditions_.pairs) {
      if (is_open(node.lp(), pair) && (best == nullptr || growth(pair) > growth(*best))) best = &pair;
    }
    return best == nullptr ? Verdict::unbounded : node.branch({loose_child(*best), tight_child(*best)});
  }

 private:
  static bool is_open(const LpSolver& lp, const ComplementaryPair& pair) {
    const double far_end = pair.sign > 0 ? lp.upper()[pair.variable] : lp.lower()[pair.variable];
    return lp.upper()[pair.multiplier] > 0 && pair.slack(far_end) > 0;
  }

  static Child tight_child(const ComplementaryPair& pair) { return {{{pair.variable, {pair.bound, pair.bound}}}}; }
  static Child loose_child(const ComplementaryPair& pair) { return {{{pair.multiplier, {0, 0}}}}; }

  bool offer(std::span<const double> values) {
    return offer_decision(problem_, rounded_decision(problem_, values), subproblem_, run_);
  }

  bool search_face(std::span<const double> values, double cutoff) {
    const LpStatus status = faces_.search(values);
    if (status == LpStatus::unbounded) return false;
    return status != LpStatus::optimal || faces_.best().objective() > cutoff || offer(faces_.best().point());
  }

  void list_broken_pairs(const LpSolver& lp) {
    broken_.clear();
    for (const ComplementaryPair& pair : conditions_.pairs) {
      const double product = pair.slack(lp.values()[pair.variable]) * lp.values()[pair.multiplier];
      if (product > tolerance::rounding && lp.values()[pair.multiplier] > 0 && is_open(lp, pair))
        broken_.emplace_back(product, &pair);
    }
    std::ranges::stable_sort(broken_, [](const auto& a, const auto& b) { return a.first > b.first; });
  }

  /// By how much a child's bound rises; infinite where it is empty.
  double try_out(Node& node, const Child& child) {
    LpSolver& lp = node.lp();
    const double before = lp.objective();
    const auto [variable, bounds] = child.changes.front();
    lp.set_bounds(variable,
                  {std::max(bounds.lower, lp.lower()[variable]), std::min(bounds.upper, lp.upper()[variable])});
    const LpStatus status = lp.solve({node.cutoff(), threshold::complementarity_pivots});
    const double rise =
        status == LpStatus::infeasible || status == LpStatus::cutoff ? infinity : lp.objective() - before;
    lp.restore(snapshot_);
    return rise;
  }

  /// Of the pairs that are broken most, takes the one whose being tight costs the leader most. Where it costs too much,
  /// the multiplier is 0 at once.
  Verdict branch_on_best(Node& node) {
    node.lp().save(snapshot_);
    broken_.resize(std::min(broken_.size(), threshold::complementarity_trials));
    const ComplementaryPair* best = nullptr;
    double highest = -infinity;
    std::vector<int> idle;
    for (const auto& [product, pair] : broken_) {
      const double rise = try_out(node, tight_child(*pair));
      if (rise == infinity) idle.push_back(pair->multiplier);
      if (rise > highest) std::tie(highest, best) = std::pair(rise, pair);
    }
    for (const int multiplier : idle) node.tighten(multiplier, {0, 0});
    if (!idle.empty()) return Verdict::changed;
    return node.branch({loose_child(*best), tight_child(*best)});
  }

  const Problem& problem_;
  const Conditions& conditions_;
  Run& run_;
  FaceSearch faces_;
  ReactionSubproblem subproblem_;
  Backoff face_search_{threshold::incumbent_worth};
  std::vector<std::pair<double, const ComplementaryPair*>> broken_;
  LpSolver::Snapshot snapshot_;
};

}  // namespace

std::unique_ptr<Plugin> make_complementarity_plugin(const Problem& problem, const NestedProgram& nested,
                                                    const Conditions& conditions, Run& run) {
  return std::make_unique<ComplementarityPlugin>(problem, nested, conditions, run);
}

}  // namespace mlv
