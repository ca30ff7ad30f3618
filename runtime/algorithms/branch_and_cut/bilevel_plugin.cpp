#include "runtime/algorithms/branch_and_cut/bilevel_plugin.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/algorithms/branch_and_cut/binary_linking_cut.hpp"
#include "runtime/algorithms/branch_and_cut/intersection_cut.hpp"
#include "runtime/algorithms/branch_and_cut/separator.hpp"
#include "runtime/algorithms/common/high_point/improvements.hpp"
#include "runtime/algorithms/common/high_point/unbounded_node.hpp"
#include "runtime/algorithms/common/linking.hpp"
#include "runtime/engine/integrality_cuts.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

double bits_of_linking(const Game& game) {
  double bits = 0;
  for (const int column : game.linking) {
    const auto [lower, upper] = game.relaxation.bounds(column);
    bits += std::log2(upper - lower + 1);
  }
  return bits;
}

class BilevelPlugin final : public Plugin {
 public:
  BilevelPlugin(const Game& game, Branching branching, Run& run)
      : game_(game),
        branching_(branching),
        run_(run),
        subproblem_(game, run),
        separator_(game, subproblem_, run.stop().switches()) {}
  ~BilevelPlugin() override {
    for (const auto& [name, count] : counts_) run_.count(std::string(name), count);
  }

  Verdict examine(Node& node) override {
    if (are_fixed(node.lp(), game_.linking)) return close(node);
    if (node.round() == 0 && run_.is_on(Switch::primal_function_cuts) && primal_function_.is_due()) {
      const bool cut = primal_function_cut(node, true);
      primal_function_.record(cut);
      if (cut) return Verdict::changed;
    }
    fractional_linking_.clear();
    std::ranges::set_intersection(node.fractional(), game_.linking, std::back_inserter(fractional_linking_));
    if (!separate_and_evaluate(node)) return Verdict::unbounded;
    if (node.lp().objective() > node.cutoff()) return Verdict::closed;
    separator_.narrow_to(node);
    const std::vector<Disjunction>& found = separator_.found();
    if (const std::optional<Verdict> verdict = node.round() == 0 ? review_branching(node) : std::nullopt)
      return *verdict;
    if (!found.empty() && found.front().empty()) return Verdict::closed;
    const int rounds = node.depth() == 0           ? threshold::bilevel_root_rounds
                       : node.fractional().empty() ? threshold::bilevel_integral_rounds
                                                   : threshold::bilevel_fractional_rounds;
    if (node.round() < threshold::bilevel_tightening_rounds && impose_single_disjuncts(node)) return Verdict::changed;
    if (node.round() < rounds && add_cuts(node)) return Verdict::changed;
    return branch(node);
  }

  Verdict examine_unbounded(Node& node) override {
    if (are_fixed(node.lp(), game_.linking)) return close(node);
    if (node.round() == 0 && primal_function_cut(node, false)) return Verdict::changed;
    return follow_ray(game_, subproblem_, node, run_.stop());
  }

 private:
  Verdict close(const Node& node) {
    return subproblem_.explore(node.lp().lower(), node.cutoff()) ? Verdict::closed : Verdict::unbounded;
  }

  /// A reaction that is feasible for every first decision of the node bounds the follower's objective in all of it.
  bool primal_function_cut(Node& node, bool must_cut_off) {
    bool tightened = false;
    for (const Follower& follower : game_.followers) {
      const double value = must_cut_off ? node.lp().values()[follower.objective] : infinity;
      const std::vector<double> reaction = subproblem_.safe_reaction(
          follower, [&](int variable) { return node.range(variable); },
          value - tolerance::near(value, tolerance::cheap_cut_violation));
      if (reaction.empty()) continue;
      Disjunction disjunction = solution_disjunction(game_, follower, reaction);
      tightened |= node.tighten(follower.objective, disjunction.front().bounds());
      separator_.remember(std::move(disjunction));
      ++counts_["primal_function_cuts"];
    }
    return tightened;
  }

  /// Separates the LP's optimum, the cheapest way first, and looks for a better incumbent at its first
  /// decision, rounded if need be. Returns false where the problem is unbounded.
  bool separate_and_evaluate(const Node& node) {
    const std::span<const double> values = node.lp().values();
    separator_.separate_cheaply(values);
    if (fractional_linking_.empty()) {
      if (!separator_.found().empty() && run_.incumbent() < infinity) return true;
      if (!subproblem_.explore(values, node.cutoff())) return false;
      if (node.lp().objective() <= node.cutoff()) separator_.separate_by_optimal_reactions(values);
      return true;
    }
    if (node.round() == 0 && run_.is_on(Switch::linking_rounding) && rounding_.is_due()) {
      const double before = run_.incumbent();
      if (!subproblem_.explore(values, node.cutoff())) return false;
      rounding_.record(run_.incumbent() < before);
    }
    if (separator_.found().empty()) separator_.separate_by_improving_solutions(values);
    return true;
  }

  /// Where most nodes' optima are separated, the search starts again. Where few are, the problem is much like
  /// a MILP, and gets Cgl's cuts. Nothing where the node is left as it was.
  std::optional<Verdict> review_branching(Node& node) {
    separated_nodes_ += separator_.found().empty() ? 0 : 1;
    if (++nodes_ != threshold::bilevel_trial_nodes || branching_ != Branching::any_column) return std::nullopt;
    if (2 * separated_nodes_ > nodes_) {
      const bool restarts = run_.is_on(Switch::restart) && bits_of_linking(game_) <= threshold::linking_bits;
      return restarts ? std::optional(Verdict::abandoned) : std::nullopt;
    }
    if (!run_.is_on(Switch::integrality_cuts)) return std::nullopt;
    std::vector<Constraint> cuts = integrality_cuts(game_.relaxation.program, run_.stop());
    counts_["integrality_cuts"] += std::ssize(cuts);
    for (Constraint& cut : cuts) node.add_cut(std::move(cut), Scope::everywhere);
    return cuts.empty() ? std::nullopt : std::optional(Verdict::changed);
  }

  bool impose_single_disjuncts(Node& node) {
    bool tightened = false;
    for (const Disjunction& disjunction : separator_.found()) {
      if (disjunction.size() == 1)
        tightened |= node.tighten(disjunction.front().variable, disjunction.front().bounds());
    }
    return tightened;
  }

  bool add_cuts(Node& node) {
    std::vector<Constraint> cuts;
    const auto take = [&](std::string_view family, std::optional<Constraint> cut) {
      if (!cut) return;
      cuts.push_back(std::move(*cut));
      ++counts_[family];
    };
    for (const Disjunction& disjunction : separator_.found()) {
      if (std::ssize(cuts) >= threshold::bilevel_cuts_a_round) break;
      if (run_.is_on(Switch::binary_linking_cuts))
        take("binary_linking_cuts", binary_linking_cut(game_, node, disjunction));
      if (run_.is_on(Switch::intersection_cuts)) take("intersection_cuts", intersection_cut(node, disjunction));
    }
    for (Constraint& cut : cuts) node.add_cut(std::move(cut), Scope::subtree);
    return !cuts.empty();
  }

  Verdict branch(Node& node) {
    refuse_endless_search(game_.problem, node, game_.linking);
    const bool takes_any = branching_ == Branching::any_column;
    const std::span<const int> fractional = takes_any ? node.fractional() : fractional_linking_;
    if (!fractional.empty()) return node.branch_on_fractional(fractional);
    if (takes_any && !separator_.found().empty()) {
      ++counts_["value_function_branchings"];
      return node.branch(children_of(separator_.found().front(), game_.relaxation));
    }
    const int column = open_column(node.lp(), game_.linking);
    return node.branch_at(column, node.lp().values()[column]);
  }

  const Game& game_;
  Branching branching_;
  Run& run_;
  LinkingSubproblem subproblem_;
  Separator separator_;
  Backoff primal_function_{threshold::primal_function_worth};
  Backoff rounding_{threshold::incumbent_worth};
  std::vector<int> fractional_linking_;
  long nodes_ = 0;
  long separated_nodes_ = 0;
  std::map<std::string_view, long> counts_;
};

}  // namespace

std::unique_ptr<Plugin> make_bilevel_plugin(const Game& game, Branching branching, Run& run) {
  return std::make_unique<BilevelPlugin>(game, branching, run);
}

}  // namespace mlv
