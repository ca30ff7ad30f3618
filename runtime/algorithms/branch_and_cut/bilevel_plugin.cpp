#include "runtime/algorithms/branch_and_cut/bilevel_plugin.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/algorithms/branch_and_cut/disjunction_pool.hpp"
#include "runtime/algorithms/branch_and_cut/improvements.hpp"
#include "runtime/algorithms/branch_and_cut/integer_no_good_cut.hpp"
#include "runtime/algorithms/branch_and_cut/intersection_cut.hpp"
#include "runtime/algorithms/branch_and_cut/move_search.hpp"
#include "runtime/algorithms/branch_and_cut/unbounded_node.hpp"
#include "runtime/algorithms/common/backoff.hpp"
#include "runtime/algorithms/common/linking.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

constexpr int root_rounds = 20;
constexpr int fractional_rounds = 2;
constexpr int integral_rounds = 5;
constexpr int most_rounds = 200;
constexpr int cuts_a_round = 2;
constexpr int longest_move = 3;
constexpr int search_nodes = 50;

class BilevelPlugin final : public Plugin {
 public:
  BilevelPlugin(const Game& game, Run& run)
      : game_(game), run_(run), oracle_(game, run), is_linking_(game.relaxation.columns()) {
    for (const Follower& follower : game.followers) moves_.emplace_back(game, follower);
    for (const int column : game.linking) is_linking_[column] = true;
  }
  ~BilevelPlugin() override {
    run_.count("intersection_cuts", intersection_cuts_);
    run_.count("integer_no_good_cuts", no_good_cuts_);
    run_.count("primal_function_cuts", primal_function_cuts_);
    run_.count("value_function_branchings", branchings_);
  }

  Verdict examine(Node& node) override {
    const std::span<const double> values = node.lp().values();
    if (linking_is_fixed(node)) return close(node);
    if (node.round() == 0 && primal_function_.is_due()) {
      const bool cut = primal_function_cut(node, true);
      primal_function_.record(cut);
      if (cut) return Verdict::changed;
    }
    found_.clear();
    look_cheaply(values);
    const bool has_decision = std::ranges::none_of(node.fractional(), [&](int column) { return is_linking_[column]; });
    if (has_decision && (found_.empty() || run_.incumbent() == infinity)) {
      if (!oracle_.evaluate(values, node.cutoff())) return Verdict::unbounded;
      if (node.lp().objective() > node.cutoff()) return Verdict::closed;
      look_at_optimal_reactions(values);
    }
    for (Disjunction& disjunction : found_) disjunction = within_reach(disjunction, node);
    std::ranges::stable_sort(found_, {}, &Disjunction::size);
    if (!found_.empty() && found_.front().empty()) return Verdict::closed;
    const int rounds = node.depth() == 0           ? root_rounds
                       : node.fractional().empty() ? integral_rounds
                                                   : fractional_rounds;
    if (node.round() < most_rounds && impose_single_escapes(node)) return Verdict::changed;
    if (node.round() < rounds && add_cuts(node)) return Verdict::changed;
    return branch(node);
  }

  Verdict examine_unbounded(Node& node) override {
    if (linking_is_fixed(node)) return close(node);
    if (node.round() == 0 && primal_function_cut(node, false)) return Verdict::changed;
    return follow_ray(game_, oracle_, node, run_.stop());
  }

 private:
  [[nodiscard]] bool linking_is_fixed(const Node& node) const {
    return std::ranges::all_of(game_.linking,
                               [&](int column) { return node.lp().lower()[column] == node.lp().upper()[column]; });
  }

  Verdict close(const Node& node) {
    return oracle_.evaluate(node.lp().lower(), node.cutoff()) ? Verdict::closed : Verdict::unbounded;
  }

  /// A reaction that is feasible for every first decision of the node bounds the follower's objective in all of it.
  bool primal_function_cut(Node& node, bool must_cut_off) {
    bool tightened = false;
    for (const Follower& follower : game_.followers) {
      const double value = must_cut_off ? node.lp().values()[follower.objective] : infinity;
      const double cutoff = value - tolerance::near(value, 1e-5);
      const std::vector<double> reaction = oracle_.safe_reaction(
          follower, [&](int variable) { return node.range(variable); }, cutoff, search_nodes);
      if (reaction.empty()) continue;
      Disjunction disjunction = solution_disjunction(game_, follower, reaction);
      tightened |= node.tighten(follower.objective, disjunction.front().bounds());
      pool_.add(std::move(disjunction));
      ++primal_function_cuts_;
    }
    return tightened;
  }

  void keep(Disjunction disjunction, std::span<const double> values) {
    if (!excludes(disjunction, values)) return;
    found_.push_back(disjunction);
    pool_.add(std::move(disjunction));
  }

  void look_cheaply(std::span<const double> values) {
    pool_.collect(values, 2 * cuts_a_round, found_);
    if (!found_.empty() || !move_search_.is_due()) return;
    for (std::size_t k = 0; k < moves_.size(); ++k) {
      for (const std::vector<Term>& direction : moves_[k].find(values, longest_move, cuts_a_round)) {
        keep(direction_disjunction(game_, game_.followers[k], direction), values);
      }
    }
    move_search_.record(!found_.empty());
  }

  void look_at_optimal_reactions(std::span<const double> values) {
    for (const Follower& follower : game_.followers) {
      const ValueFunction::Value& best = oracle_.optimum(follower, values);
      if (best.is_finite()) keep(solution_disjunction(game_, follower, best.reaction), values);
    }
  }

  bool impose_single_escapes(Node& node) {
    bool tightened = false;
    for (const Disjunction& disjunction : found_) {
      if (disjunction.size() == 1)
        tightened |= node.tighten(disjunction.front().variable, disjunction.front().bounds());
    }
    return tightened;
  }

  bool add_cuts(Node& node) {
    std::vector<Constraint> cuts;
    for (const Disjunction& disjunction : found_) {
      if (std::ssize(cuts) == cuts_a_round) break;
      if (std::optional<Constraint> cut = intersection_cut(node, disjunction)) cuts.push_back(std::move(*cut));
    }
    intersection_cuts_ += std::ssize(cuts);
    if (cuts.empty() && !found_.empty() && node.fractional().empty()) {
      if (std::optional<Constraint> cut = integer_no_good_cut(node)) cuts.push_back(std::move(*cut));
      no_good_cuts_ += std::ssize(cuts);
    }
    for (Constraint& cut : cuts) node.add_cut(std::move(cut), Scope::subtree);
    return !cuts.empty();
  }

  Verdict branch(Node& node) {
    refuse_endless_search(game_.problem, node, game_.linking);
    if (!node.fractional().empty()) return node.branch_on_fractional(node.fractional());
    if (!found_.empty()) {
      ++branchings_;
      return node.branch(children_of(found_.front(), game_.relaxation));
    }
    const int column = open_column(node.lp(), game_.linking);
    return node.branch_at(column, node.lp().values()[column]);
  }

  const Game& game_;
  Run& run_;
  Oracle oracle_;
  std::vector<bool> is_linking_;
  std::vector<MoveSearch> moves_;
  DisjunctionPool pool_;
  Backoff primal_function_{4};
  Backoff move_search_{10};
  std::vector<Disjunction> found_;
  long intersection_cuts_ = 0;
  long no_good_cuts_ = 0;
  long primal_function_cuts_ = 0;
  long branchings_ = 0;
};

}  // namespace

std::unique_ptr<Plugin> make_bilevel_plugin(const Game& game, Run& run) {
  return std::make_unique<BilevelPlugin>(game, run);
}

}  // namespace mlv
