#include "runtime/algorithms/branch_and_cut/bilevel_plugin.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/algorithms/branch_and_cut/disjunction_pool.hpp"
#include "runtime/algorithms/branch_and_cut/improvements.hpp"
#include "runtime/algorithms/branch_and_cut/integer_no_good_cut.hpp"
#include "runtime/algorithms/branch_and_cut/intersection_cut.hpp"
#include "runtime/algorithms/branch_and_cut/knob.hpp"
#include "runtime/algorithms/branch_and_cut/binary_linking_cut.hpp"
#include "runtime/engine/integrality_cuts.hpp"
#include "runtime/algorithms/branch_and_cut/move_search.hpp"
#include "runtime/algorithms/branch_and_cut/unbounded_node.hpp"
#include "runtime/algorithms/common/backoff.hpp"
#include "runtime/algorithms/common/linking.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

const int root_rounds = knob("ROOT", 20);
const int fractional_rounds = knob("FR", 2);
const int integral_rounds = knob("IR", 5);
constexpr int most_rounds = 200;
const int cuts_a_round = knob("CUTS", 2);
const int longest_move = knob("MOVES", 3);
const int search_nodes = knob("SN", 50);
const int link = knob("LINK", 0), use_binary = knob("BIN", 0), use_nogood = knob("NG", 0), cgl_after = knob("CGL", 1e9), use_frac = knob("FRAC", 0), use_round = knob("RND", 0), eager = knob("EAGER", 0), lazy = knob("LAZY", 0);
const double cut_pay = knob("PAY", 0);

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

  bool prepare(Node& node) override {
    if (std::exchange(has_cut_, false)) cutting_.record(true);
    if (++nodes_ != cgl_after) return true;
    for (Constraint& cut : integrality_cuts(game_.relaxation.program, run_.stop())) node.add_cut(std::move(cut), Scope::everywhere);
    return true;
  }

  Verdict examine(Node& node) override {
    const std::span<const double> values = node.lp().values();
    if (std::exchange(has_cut_, false) && node.round() > 0) cutting_.record(node.last_rise() > cut_pay * (node.cutoff() - node.lp().objective()) || node.cutoff() == infinity);
    if (linking_is_fixed(node)) return close(node);
    if (node.round() == 0 && primal_function_.is_due()) {
      const bool cut = primal_function_cut(node, true);
      primal_function_.record(cut);
      if (cut) return Verdict::changed;
    }
    found_.clear();
    look_cheaply(values);
    const bool has_decision = std::ranges::none_of(node.fractional(), [&](int column) { return is_linking_[column]; });
    if (!has_decision && use_round && node.round() == 0 && rounding_.is_due()) {
      const double before = run_.incumbent();
      if (!oracle_.evaluate(values, node.cutoff())) return Verdict::unbounded;
      rounding_.record(run_.incumbent() < before);
      if (node.lp().objective() > node.cutoff()) return Verdict::closed;
    }
    if (!has_decision && found_.empty() && use_frac && fractional_search_.is_due()) {
      for (const Follower& follower : game_.followers) {
        const auto at_point = [&](int variable) { return Interval{values[variable], values[variable]}; };
        const double value = values[follower.objective];
        const std::vector<double> reaction = oracle_.safe_reaction(follower, at_point, value - tolerance::near(value, 1e-3), search_nodes);
        if (!reaction.empty()) keep(solution_disjunction(game_, follower, reaction), values);
      }
      fractional_search_.record(!found_.empty());
    }
    bool is_evaluated = false;
    if (has_decision && (!lazy || node.fractional().empty() || link >= 2) && (found_.empty() || run_.incumbent() == infinity)) {
      if (!oracle_.evaluate(values, node.cutoff())) return Verdict::unbounded;
      if (node.lp().objective() > node.cutoff()) return Verdict::closed;
      look_at_optimal_reactions(values);
      is_evaluated = true;
    }
    for (Disjunction& disjunction : found_) disjunction = within_reach(disjunction, node);
    std::ranges::stable_sort(found_, {}, &Disjunction::size);
    if (!found_.empty() && found_.front().empty()) return Verdict::closed;
    const int rounds = node.depth() == 0           ? root_rounds
                       : node.fractional().empty() ? integral_rounds
                                                   : fractional_rounds;
    if (node.round() < most_rounds && impose_single_escapes(node)) return Verdict::changed;
    if (!found_.empty() && std::ssize(found_.front()) <= eager) return node.branch(children_of(found_.front(), game_.relaxation));
    if (use_nogood && is_evaluated && node.round() < most_rounds) {
      if (std::optional<Constraint> cut = no_good_cut(game_.relaxation, game_.linking, values)) {
        node.add_cut(std::move(*cut), Scope::subtree);
        add_cuts(node);
        return Verdict::changed;
      }
    }
    if (node.round() < rounds && !found_.empty() && (cut_pay == 0 || cutting_.is_due()) && add_cuts(node)) {
      has_cut_ = true;
      return Verdict::changed;
    }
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
      if (std::ssize(cuts) >= cuts_a_round) break;
      if (use_binary && disjunction.front().variable == game_.followers.front().objective) {
        if (auto cut = binary_linking_cut(node, disjunction.front(), std::span(disjunction).subspan(1))) {
          cuts.push_back(std::move(*cut));
          if (use_binary == 2) continue;
        }
      }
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
    std::vector<int> linking;
    for (const int column : node.fractional()) if (is_linking_[column]) linking.push_back(column);
    if (link >= 1 && !linking.empty()) return node.branch_on_fractional(linking);
    if (link < 2 && !node.fractional().empty()) return node.branch_on_fractional(node.fractional());
    if (!found_.empty() && link < 3) {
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
  Backoff cutting_{knob("CW", 2)}, rounding_{20}, fractional_search_{2};
  bool has_cut_ = false;
  long nodes_ = 0;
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
