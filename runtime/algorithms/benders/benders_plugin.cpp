#include "runtime/algorithms/benders/benders_plugin.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/common/decision.hpp"
#include "runtime/algorithms/common/linking.hpp"
#include "runtime/algorithms/common/primal_branching.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"
#include "runtime/second_stage/reaction_subproblem.hpp"

namespace mlv {
namespace {

bool exceeds(double value, double other, double relative) { return value > other + tolerance::near(other, relative); }

// The notes of the master's branches.

/// A scenario's cost is attained in this branch of its tree.
struct InSubtree {
  int scenario = 0;
  int branch = 0;
};

/// A scenario's follower does no worse than this function of the first stage.
struct BelowCap {
  int scenario = 0;
  Affine cap;
};

class BendersPlugin final : public Plugin {
 public:
  BendersPlugin(const Problem& problem, Subproblems& subproblems, Run& run)
      : problem_(problem),
        subproblems_(subproblems),
        run_(run),
        scenarios_(static_cast<int>(problem.scenarios.size())),
        linking_(structure_of(problem).linking_variables),
        subproblem_(problem, run.stop(), run.pool()) {}

  bool prepare(Node& node) override {
    branches_.assign(scenarios_, 0);
    valid_caps_.assign(scenarios_, {});
    for (const LocalConstraints* step = node.local_constraints(); step != nullptr; step = step->earlier.get()) {
      if (const auto* const below = std::any_cast<BelowCap>(&step->note))
        valid_caps_[below->scenario].push_back(&below->cap);
      if (const auto* const in = std::any_cast<InSubtree>(&step->note))
        branches_[in->scenario] = std::max(branches_[in->scenario], in->branch);
    }
    leaf_rounds_ = 0;
    return true;
  }

  Verdict examine(Node& node) override {
    const LpSolver& lp = node.lp();
    // A cut that the LP takes in without a pivot would be found again for ever.
    const bool has_moved = std::exchange(pivots_, lp.iterations()) != lp.iterations() || node.round() == 0;
    decision_.assign(lp.point().begin(), lp.point().begin() + problem_.first_stage_size);
    if (!node.fractional().empty()) {
      const int rounds = node.depth() == 0 ? threshold::benders_root_rounds : threshold::benders_node_rounds;
      if (has_moved && run_.is_on(Switch::fractional_benders_cuts) && node.round() < rounds &&
          add_relaxation_cuts(node))
        return Verdict::changed;
      return node.branch_on_fractional(node.fractional());
    }
    decision_ = rounded_decision(problem_, decision_);
    if (has_moved && add_relaxation_cuts(node)) return Verdict::changed;
    if (decision_ != evaluated_ && !offer_decision(problem_, decision_, subproblem_, run_)) return Verdict::unbounded;
    evaluated_ = decision_;
    if (lp.objective() > node.cutoff()) return Verdict::closed;
    refuse_endless_search(problem_, node, node.relaxation().integers);
    return refine(node, has_moved && run_.is_on(Switch::leaf_cuts) && ++leaf_rounds_ <= threshold::leaf_rounds);
  }

  Verdict examine_unbounded(Node& /*node*/) override {
    throw numerically_undecided("whether the master problem is bounded");
  }

 private:
  [[nodiscard]] int cost_column(int scenario) const { return problem_.first_stage_size + scenario; }

  [[nodiscard]] const Affine* lowest_cap(int scenario) const {
    if (valid_caps_[scenario].empty()) return nullptr;
    return std::ranges::min(valid_caps_[scenario], {}, [&](const Affine* cap) { return cap->at(decision_); });
  }

  ScenarioSubproblem& subproblem(int scenario) { return subproblems_.at(scenario, lowest_cap(scenario)); }

  /// From the LP at each scenario's place in its tree.
  bool add_relaxation_cuts(Node& node) {
    std::vector<std::pair<Constraint, Scope>> cuts;
    for (int scenario = 0; scenario < scenarios_; ++scenario) {
      ScenarioSubproblem& own = subproblem(scenario);
      const DualTree::Cover cover = own.tree.relax(own.stage.right_hand_side(decision_), branches_[scenario]);
      if (!exceeds(cover.value, node.lp().point()[cost_column(scenario)], tolerance::objective)) continue;
      const bool is_general = branches_[scenario] == 0 && valid_caps_[scenario].empty();
      cuts.emplace_back(cover.ray != nullptr ? cut_from(problem_, cover.ray->in(own.stage), -1)
                                             : cut_from(problem_, cover.bound->in(own.stage), cost_column(scenario)),
                        is_general ? Scope::everywhere : Scope::subtree);
    }
    run_.count("relaxation_cuts", std::ssize(cuts));
    for (auto& [cut, scope] : cuts) node.add_cut(std::move(cut), scope);
    return !cuts.empty();
  }

  /// Makes each dual function exact at the decision, and cuts or branches where the master lies below one.
  Verdict refine(Node& node, bool may_cut) {
    std::vector<Interval> box(decision_.size());
    for (int column = 0; column < std::ssize(box); ++column) box[column] = node.lp().bounds(column);
    std::vector<Constraint> cuts;
    std::vector<std::vector<double>> reactions;
    int furthest = -1;
    double widest = 0;
    for (int scenario = 0; scenario < scenarios_; ++scenario) {
      ScenarioSubproblem& own = subproblem(scenario);
      const DualTree::Refinement found = own.tree.refine(own.stage.right_hand_side(decision_), branches_[scenario]);
      reactions.push_back(found.decision);
      const double believed = node.lp().point()[cost_column(scenario)];
      if (!exceeds(found.value, believed, 10 * tolerance::objective)) continue;
      const double gap = found.value - believed;
      const double weight = gap * (problem_.scenarios[scenario].probability + tolerance::objective);
      if (weight > widest && own.tree.branches()[branches_[scenario]].first_child >= 0)
        std::tie(widest, furthest) = std::pair(weight, scenario);
      const std::optional<Affine> cut = may_cut ? leaf_cut(found, own.stage, box, decision_) : std::nullopt;
      const bool is_feasible = found.value < infinity;
      if (cut && cut->at(decision_) > (is_feasible ? believed + gap / 4 : 0.25))
        cuts.push_back(cut_from(problem_, *cut, is_feasible ? cost_column(scenario) : -1));
    }
    run_.count("leaf_cuts", std::ssize(cuts));
    for (Constraint& cut : cuts) node.add_cut(std::move(cut), Scope::subtree);
    if (!cuts.empty()) return Verdict::changed;
    if (furthest >= 0) return branch_towards_leaves(node, furthest);
    for (int scenario = 0; scenario < scenarios_; ++scenario) {
      if (const std::optional<Verdict> verdict = lower_cap(node, scenario, reactions[scenario])) return *verdict;
    }
    return settle(node, run_);
  }

  /// At a corner of the box the leaves' cut is exact, so integer columns are moved to one first.
  Verdict branch_towards_leaves(Node& node, int scenario) {
    for (const int column : linking_) {
      const auto [lower, upper] = node.lp().bounds(column);
      if (problem_.variables[column].integer && lower < decision_[column] && decision_[column] < upper)
        return node.branch_at(column, decision_[column]);
    }
    run_.count("leaf_branchings", 1);
    const int first = subproblem(scenario).tree.branches()[branches_[scenario]].first_child;
    return node.branch({{.local_constraints = node.constrain({}, InSubtree{scenario, first})},
                        {.local_constraints = node.constrain({}, InSubtree{scenario, first + 1})}});
  }

  /// Where the follower can do better than with the leader's choice, that gives a lower cap.
  std::optional<Verdict> lower_cap(Node& node, int scenario, std::span<const double> choice) {
    const ScenarioSubproblem& own = subproblem(scenario);
    if (own.function == nullptr || choice.empty()) return std::nullopt;
    const ValueFunction::Value& best = own.function->at(own.follower.right_hand_side(decision_));
    const double value = dot(sparse(own.follower.program.cost), choice);
    if (!best.is_finite() || !exceeds(value, best.objective, tolerance::feasibility)) return std::nullopt;
    const Affine* const cap = lowest_cap(scenario);
    if (cap != nullptr && !exceeds(cap->at(decision_), best.objective, tolerance::objective)) return std::nullopt;
    std::optional<PrimalBranch> branch = primal_branch(node, own.follower, best.reaction, decision_, run_.stop());
    if (!branch || exceeds(branch->piece.value.at(decision_), best.objective, tolerance::objective)) {
      if (const int column = open_column(node.lp(), linking_); column >= 0)
        return node.branch_at(column, decision_[column]);
      branch = PrimalBranch{{{best.objective, std::vector<double>(decision_.size())}}};
    }
    run_.count("primal_function_branchings", 1);
    return node.branch(branch->children(node, {}, BelowCap{scenario, branch->piece.value}));
  }

  const Problem& problem_;
  Subproblems& subproblems_;
  Run& run_;
  int scenarios_;
  std::vector<int> linking_;
  ReactionSubproblem subproblem_;
  std::vector<int> branches_;  ///< Where the node stands in each scenario's tree.
  std::vector<std::vector<const Affine*>> valid_caps_;
  std::vector<double> decision_;
  std::optional<std::vector<double>> evaluated_;
  long pivots_ = 0;
  int leaf_rounds_ = 0;
};

}  // namespace

std::unique_ptr<Plugin> make_benders_plugin(const Problem& problem, Subproblems& subproblems, Run& run) {
  return std::make_unique<BendersPlugin>(problem, subproblems, run);
}

}  // namespace mlv
