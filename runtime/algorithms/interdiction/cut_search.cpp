#include "runtime/algorithms/interdiction/cut_search.hpp"

#include <cmath>

#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/linking.hpp"
#include "runtime/algorithms/interdiction/interdiction_subproblem.hpp"
#include "runtime/engine/lattice.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv::interdiction {
namespace {

/// The row  objective >= bound.  The objective's column comes after the leader's.
Constraint as_row(const Affine& bound) {
  Constraint row{sparse(bound.slopes), -infinity, -bound.constant};
  row.terms.push_back({static_cast<int>(bound.slopes.size()), -1});
  return row;
}

class CutPlugin : public Plugin {
 public:
  CutPlugin(const Problem& problem, const Game& game, Run& run)
      : problem_(problem), game_(game), run_(run), subproblem_(problem, game, run.stop()) {}

  Verdict examine(Node& node) override {
    if (node.round() == 0) last_decision_.clear();
    refuse_endless_search(problem_, node, node.relaxation().integers);
    const auto point = node.lp().point().first(game_.leader.columns());
    std::vector<double> decision(point.begin(), point.end());
    if (node.fractional().empty()) {
      for (const int column : node.relaxation().integers) decision[column] = std::rint(decision[column]);
      return examine_integer(node, decision);
    }
    const int rounds = node.depth() == 0 ? threshold::interdiction_root_rounds : threshold::interdiction_node_rounds;
    if (run_.is_on(Switch::fractional_interdiction_cuts) && node.round() < rounds && separate(node, decision))
      return Verdict::changed;
    return node.branch_on_fractional(node.fractional());
  }

  Verdict examine_unbounded(Node& /*node*/) override {
    throw std::logic_error("the leader's costs were proven bounded, and yet the relaxation is not");
  }

 private:
  Verdict add(Node& node, Constraint cut, const char* family) {
    node.add_cut(std::move(cut), Scope::everywhere);
    run_.count(family, 1);
    return Verdict::changed;
  }

  bool separate(Node& node, std::span<const double> decision) {
    const std::optional<BendersCut> cut = subproblem_.cut(decision);
    if (!cut) return false;
    const Affine& bound = cut->function;
    const double claimed = node.lp().objective();
    if (bound.at(decision) <= claimed + tolerance::near(claimed, tolerance::cut_violation)) return false;
    add(node, as_row(bound), "interdiction_cuts");
    return true;
  }

  Verdict examine_integer(Node& node, const std::vector<double>& decision) {
    const bool is_feasible = std::ranges::all_of(game_.leader.rows, [&](const Constraint& row) {
      return holds(row.terms, {row.lower, row.upper}, decision, tolerance::feasibility);
    });
    // Within the LP's tolerances a point can round to one that breaks a row, or outlive its own cut.
    if (!is_feasible || decision == last_decision_) {
      const int column = open_column(node.lp(), node.relaxation().integers);
      return column < 0 ? Verdict::closed : node.branch_at(column, decision[column]);
    }
    last_decision_ = decision;
    if (Response response = subproblem_.evaluate(decision); response.value < infinity) {
      run_.offer(response.value, std::move(response.point));
      if (node.lp().objective() > node.cutoff()) return Verdict::closed;
    }
    const auto [function, is_feasibility_cut] = subproblem_.cut(decision).value();
    if (!is_feasibility_cut) return add(node, as_row(function), "interdiction_cuts");
    Constraint row{sparse(function.slopes), -infinity, -function.constant};
    return row.terms.empty() ? Verdict::closed : add(node, std::move(row), "feasibility_cuts");
  }

  const Problem& problem_;
  const Game& game_;
  Run& run_;
  InterdictionSubproblem subproblem_;
  std::vector<double> last_decision_;  ///< The integer one that this node was last cut at.
};

double objective_step(const Game& game) {
  if (game.followers.size() > 1) return 0;
  const Follower& follower = game.followers.front();
  std::vector<double> costs = follower.leader_cost;
  std::vector<char> integer = game.leader.integer;
  costs.insert(costs.end(), follower.program.cost.begin(), follower.program.cost.end());
  integer.insert(integer.end(), follower.program.integer.begin(), follower.program.integer.end());
  for (const Discount& discount : follower.discounts) {
    costs.push_back(discount.loss);
    integer.push_back(follower.program.integer[discount.item]);
  }
  return value_step(sparse(costs), integer);
}

}  // namespace

Conclusion search_with_cuts(const Problem& problem, const Game& game, Run& run) {
  const std::optional<Affine> bound = InterdictionSubproblem(problem, game, run.stop()).first_bound();
  if (!bound) return Conclusion::searched;
  LinearProgram master = game.leader;
  master.add_column({}, 1);
  master.add_row(as_row(*bound));
  Relaxation relaxation(std::move(master), 0);
  relaxation.objective_step = objective_step(game);
  relaxation.known = known_first_stage(run);
  return search_tree(
      relaxation, [&] { return std::make_unique<CutPlugin>(problem, game, run); }, run, run.threads());
}

}  // namespace mlv::interdiction
