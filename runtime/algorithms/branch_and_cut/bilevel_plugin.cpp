#include "runtime/algorithms/branch_and_cut/bilevel_plugin.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/algorithms/branch_and_cut/disjunction_pool.hpp"
#include "runtime/algorithms/branch_and_cut/improvements.hpp"
#include "runtime/algorithms/branch_and_cut/integer_no_good_cut.hpp"
#include "runtime/algorithms/branch_and_cut/intersection_cut.hpp"
#include "runtime/algorithms/branch_and_cut/knob.hpp"
#include "runtime/algorithms/branch_and_cut/move_search.hpp"
#include "runtime/algorithms/branch_and_cut/unbounded_node.hpp"
#include "runtime/algorithms/common/backoff.hpp"
#include "runtime/engine/lattice.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

const int root_rounds = knob("ROOT", 20);
const int fractional_rounds = knob("FR", 2);
const int integral_rounds = knob("IR", 5);
const int cuts_a_round = knob("CUTS", 2);
const int longest_move = knob("MOVES", 3);
const int most_children = knob("KIDS", 1000);
const int eager_children = knob("EAGER", 0);
const int link_first = knob("LINK", 0);
const int use_primal = knob("PRIMAL", 1);
const int use_frac = knob("FRAC", 0);
const int use_link_solve = knob("LSOLVE", 1);
const int search_nodes = knob("SNODES", 50);
constexpr int deepest = 20'000;  ///< Over a linking column without bounds.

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
    fractional_linking_.clear();
    for (const int column : node.fractional()) {
      if (is_linking_[column]) fractional_linking_.push_back(column);
    }
    const bool integral = node.fractional().empty();
    const bool may_cut = node.round() < (node.depth() == 0 ? root_rounds
                                         : integral        ? integral_rounds
                                                           : fractional_rounds);
    found_.clear();
    if (node.round() == 0 && use_primal && primal_function_.is_due()) {
      const bool cut = primal_function_cut(node, true);
      primal_function_.record(cut);
      if (cut) return Verdict::changed;
    }
    if (node.round() < 200) look_cheaply(values);
    if (fractional_linking_.empty() && (integral || use_link_solve) &&
        (found_.empty() || run_.incumbent() == infinity)) {
      if (!oracle_.evaluate(values, node.cutoff())) return Verdict::unbounded;
      if (node.lp().objective() > node.cutoff()) return Verdict::closed;
      if (node.round() < 200) look_at_optimal_reactions(values);
    } else if (found_.empty() && may_cut && use_frac && fractional_search_.is_due()) {
      for (const Follower& follower : game_.followers) {
        const auto at_point = [&](int variable) { return Interval{values[variable], values[variable]}; };
        const double cutoff =
            cutoff_below(values[follower.objective], game_.relaxation.step[follower.objective]) - 1e-5;
        const std::vector<double> reaction = oracle_.safe_reaction(follower, at_point, cutoff, search_nodes);
        if (!reaction.empty()) keep(solution_disjunction(game_, follower, reaction), values);
      }
      fractional_search_.record(!found_.empty());
    }
    for (Disjunction& disjunction : found_) disjunction = within_reach(disjunction, node);
    std::ranges::stable_sort(found_, {}, &Disjunction::size);
    if (!found_.empty() && found_.front().empty()) return Verdict::closed;
    if (!found_.empty() && std::ssize(found_.front()) <= eager_children && found_.front().size() > 1) {
      return node.branch(children_of(found_.front(), game_.relaxation));
    }
    if (impose_single_escapes(node) || (may_cut && add_cuts(node))) return Verdict::changed;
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
    pool_.collect(values, knob_collect_, found_);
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
    const LpSolver& lp = node.lp();
    const auto width = [&](int column) { return lp.upper()[column] - lp.lower()[column]; };
    if (node.depth() > deepest) {
      const int widest = std::ranges::max(game_.linking, {}, width);
      if (width(widest) == infinity) throw endless_search("'" + game_.problem.variables[widest].name + "'");
    }
    if (link_first && !fractional_linking_.empty()) return node.branch_on_fractional(fractional_linking_);
    if (!node.fractional().empty() && link_first < 2) return node.branch_on_fractional(node.fractional());
    if (!found_.empty() && std::ssize(found_.front()) <= most_children) {
      ++branchings_;
      return node.branch(children_of(found_.front(), game_.relaxation));
    }
    // Moving a column that is off its lower bound is the likelier to change the follower's lot.
    const int column = std::ranges::max(game_.linking, {}, [&](int candidate) {
      return std::tuple(width(candidate) > 0, lp.values()[candidate] > lp.lower()[candidate] + 0.5, width(candidate));
    });
    return node.branch_at(column, lp.values()[column]);
  }

  const Game& game_;
  Run& run_;
  Oracle oracle_;
  std::vector<bool> is_linking_;
  std::vector<MoveSearch> moves_;
  DisjunctionPool pool_;
  Backoff primal_function_{knob("PW", 4)};
  Backoff move_search_{knob("MW", 10)};
  Backoff fractional_search_{knob("FW", 2)};
  int knob_collect_ = knob("COLLECT", 4);
  std::vector<int> fractional_linking_;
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
