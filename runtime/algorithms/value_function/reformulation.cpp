#include "runtime/algorithms/value_function/reformulation.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "runtime/algorithms/common/flat_memory.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/high_point/linking_subproblem.hpp"
#include "runtime/algorithms/common/high_point/unbounded_node.hpp"
#include "runtime/algorithms/common/linking.hpp"
#include "runtime/algorithms/common/primal_branching.hpp"
#include "runtime/algorithms/common/refusals.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

constexpr std::size_t max_pieces = 200;  ///< The oldest make room; they can be found again.

class ReformulationPlugin final : public Plugin {
 public:
  ReformulationPlugin(const Game& game, Run& run) : game_(game), run_(run), subproblem_(game, run) {}

  Verdict examine(Node& node) override {
    if (are_fixed(node.lp(), game_.linking)) return close(node);
    refuse_endless_search(game_.problem, node, game_.linking);
    const auto is_linking = [&](int column) { return std::ranges::binary_search(game_.linking, column); };
    const bool has_decision = std::ranges::none_of(node.fractional(), is_linking);
    if (const std::optional<Verdict> verdict = apply_known_pieces(node, has_decision ? SIZE_MAX : 1)) return *verdict;
    if (has_decision) {
      if (!subproblem_.explore(node.lp().values(), node.cutoff())) return Verdict::unbounded;
      if (node.lp().objective() > node.cutoff()) return Verdict::closed;
      if (const std::optional<Verdict> verdict = apply_new_piece(node)) return *verdict;
    }
    if (!node.fractional().empty()) return node.branch_on_fractional(node.fractional());
    const int column = open_column(node.lp(), game_.linking);
    return node.branch_at(column, node.lp().values()[column]);
  }

  Verdict examine_unbounded(Node& node) override {
    return are_fixed(node.lp(), game_.linking) ? close(node) : follow_ray(game_, subproblem_, node, run_.stop());
  }

 private:
  Verdict close(const Node& node) {
    return subproblem_.explore(node.lp().lower(), node.cutoff()) ? Verdict::closed : Verdict::unbounded;
  }

  static bool is_above(const Node& node, const Follower& follower, double value) {
    return node.lp().values()[follower.objective] > value + tolerance::near(value, tolerance::wide_margin);
  }

  /// Within the piece's domain, the follower's objective is at most the piece. Nothing where the node has that row
  /// already, and its LP breaks it only within its tolerance.
  std::optional<Verdict> impose(Node& node, const Follower& follower, const PrimalBranch& branch) {
    Constraint cap{.terms = sparse(branch.piece.value.slopes), .upper = branch.piece.value.constant};
    for (Term& term : cap.terms) term.coefficient = -term.coefficient;
    std::ranges::copy(node.lp().terms(follower.objective - node.lp().columns()), std::back_inserter(cap.terms));
    const auto is_same = [&](const SharedRow& row) { return row->upper == cap.upper && row->terms == cap.terms; };
    for (const LocalConstraints* step = node.local_constraints(); step != nullptr; step = step->earlier.get()) {
      if (std::ranges::any_of(step->rows, is_same)) return std::nullopt;
    }
    run_.count("primal_function_branchings", 1);
    return node.branch(branch.children(node, {std::make_shared<const Constraint>(std::move(cap))}));
  }

  /// Of the pieces that the LP's optimum breaks, takes the one with the fewest ways out, if those are few enough.
  std::optional<Verdict> apply_known_pieces(Node& node, std::size_t max_ways) {
    std::optional<PrimalBranch> best;
    const Follower* owner = nullptr;
    for (const auto& [follower, piece] : pieces_) {
      if (!is_above(node, *follower, piece.value.at(node.lp().point()))) continue;
      std::optional<PrimalBranch> branch = primal_branch(node, piece);
      if (!branch || branch->leaving.size() > (best ? best->leaving.size() : max_ways)) continue;
      best = std::move(branch);
      owner = follower;
    }
    return best ? impose(node, *owner, *best) : std::nullopt;
  }

  std::optional<Verdict> apply_new_piece(Node& node) {
    std::vector<double> decision(node.lp().point().begin(), node.lp().point().begin() + game_.problem.first_stage_size);
    for (const int column : game_.linking) decision[column] = std::rint(decision[column]);
    for (const Follower& follower : game_.followers) {
      const ValueFunction::Value& best = subproblem_.optimum(follower, decision);
      if (!best.is_finite() || !is_above(node, follower, best.objective)) continue;
      const std::optional<PrimalBranch> branch =
          primal_branch(node, follower.stage, best.reaction, decision, run_.stop());
      if (!branch || !is_above(node, follower, branch->piece.value.at(node.lp().point()))) continue;
      if (pieces_.size() == max_pieces) pieces_.pop_front();
      pieces_.emplace_back(&follower, branch->piece);
      return impose(node, follower, *branch);
    }
    return std::nullopt;
  }

  const Game& game_;
  Run& run_;
  LinkingSubproblem subproblem_;
  std::deque<std::pair<const Follower*, PrimalPiece>> pieces_;
};

}  // namespace

std::optional<Diagnostic> reformulation_refusal(const Problem& problem) {
  if (std::optional<Diagnostic> refusal = unless_follower("value-function", problem)) return refusal;
  return unless_integer_linking(problem);
}

Conclusion solve_reformulation(const Problem& problem, Run& run) {
  require_memory_for_flat(problem, run);
  std::optional<Game> game = game_of(problem, run.stop());
  if (!game) return Conclusion::searched;
  game->relaxation.known = known_flat_columns(run);
  return search_tree(
      game->relaxation, [&] { return std::make_unique<ReformulationPlugin>(*game, run); }, run, run.threads());
}

}  // namespace mlv
