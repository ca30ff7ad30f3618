#include "runtime/algorithms/dual_decomposition/master.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/dual_decomposition/branch_log.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

/// Its columns are the first stage's, one for each group of blocks, and the one that names a node's entry in the
/// branch log.
struct Master {
  Relaxation relaxation;
  std::vector<int> variables;  ///< For each tender, the column or row that has its value.
};

/// For each first-stage column, the size of its coefficient in a cut that crosses a block's largest cost over a range.
std::vector<Term> typical_slopes(const Decomposition& decomposition) {
  std::vector<double> slopes(decomposition.first_stage.columns());
  for (const BlockProgram& block : decomposition.blocks) {
    double cost = 0;
    for (const double own : block.program.cost) cost = std::max(cost, std::abs(own));
    for (const int index : block.tenders) {
      const Tender& tender = decomposition.tenders[index];
      const double slope = cost / std::max(1.0, tender.range.upper - tender.range.lower);
      for (const auto& [column, coefficient] : tender.terms)
        slopes[column] = std::max(slopes[column], slope * std::abs(coefficient));
    }
  }
  return sparse(slopes);
}

Master master_of(const Decomposition& decomposition, std::span<const double> floors) {
  LinearProgram program = decomposition.first_stage;
  for (const double floor : floors) program.add_column({floor, infinity}, 1);
  program.add_column({0, infinity}, 0);
  // A row without bounds, shaped like the cuts to come, so that the LP starts with units that suit them.
  Constraint specimen{typical_slopes(decomposition)};
  for (int group = decomposition.first_stage.columns(); group + 1 < program.columns(); ++group)
    specimen.terms.push_back({group, 1});
  program.add_row(std::move(specimen));
  std::vector<int> variables;
  for (const Tender& tender : decomposition.tenders) {
    if (tender.terms.size() == 1 && tender.terms.front().coefficient == 1) {
      const int column = tender.terms.front().column;
      program.lower[column] = tender.range.lower;
      program.upper[column] = tender.range.upper;
      variables.push_back(column);
    } else {
      variables.push_back(program.columns() + program.add_row({tender.terms, tender.range.lower, tender.range.upper}));
    }
  }
  return {Relaxation(std::move(program), 0), std::move(variables)};
}

class MasterPlugin final : public Plugin {
 public:
  MasterPlugin(const Decomposition& decomposition, const Master& master, std::unique_ptr<Recourse> recourse,
               BranchLog& branch_log, Run& run)
      : decomposition_(decomposition),
        master_(master),
        recourse_(std::move(recourse)),
        branch_log_(branch_log),
        run_(run),
        log_column_(master.relaxation.columns() - 1),
        box_(master.variables.size()),
        target_(box_.size()) {}

  bool prepare(Node& node) override {
    restrictions_ = branch_log_.up_to(entry_of(node));
    last_point_.clear();
    is_exact_ = false;
    narrowed_at_ = infinity;
    return locate(node);
  }

  Verdict examine(Node& node) override {
    const double bound = node.lp().objective();
    if (run_.within_gap(bound)) return set_aside(node);
    // Cuts that hold everywhere are made at integer points, and the pool brings them here.
    if (is_whole_ && node.depth() > 0 && !node.fractional().empty())
      return node.branch_on_fractional(node.fractional());
    const double gap = run_.incumbent() < infinity ? run_.incumbent() - bound : tolerance::near(bound, 0.01);
    if (!is_whole_) narrow_tenders(node);
    const bool has_moved = !std::ranges::equal(node.lp().point(), last_point_);
    last_point_.assign(node.lp().point().begin(), node.lp().point().end());
    if (!locate(node)) return Verdict::closed;
    Recourse::Cuts cuts =
        recourse_->cuts({box_, target_, restrictions_}, is_exact_ ? 0 : threshold::support_slack_share * gap);
    if (cuts.is_empty) return Verdict::closed;
    if (!cuts.feasibility.empty()) {
      if (!has_moved) return branch_on_first_stage(node);
      add(node, cuts.feasibility);
      return Verdict::changed;
    }
    double rise = 0;
    std::erase_if(cuts.cost, [&](const Constraint& cut) {
      const double shortfall = cut.lower - dot(cut.terms, last_point_);
      rise += std::max(0.0, shortfall);
      return shortfall <= tolerance::near(bound, tolerance::lp_noise);
    });
    const bool can_rise = has_moved && !cuts.cost.empty();
    if (can_rise && (rise > threshold::tailing_share * gap || run_.within_gap(bound + rise))) {
      add(node, cuts.cost);
      return Verdict::changed;
    }
    if (!node.fractional().empty()) return node.branch_on_fractional(node.fractional());
    return settle(node, can_rise ? cuts.cost : std::span<Constraint>());
  }

  Verdict examine_unbounded(Node& /*node*/) override {
    throw numerically_undecided("whether the first stage is bounded");
  }

 private:
  [[nodiscard]] int entry_of(const Node& node) const { return static_cast<int>(node.lp().lower()[log_column_]); }

  /// Leaves a node open for good, since closing it would overstate the bound.
  static Verdict set_aside(Node& node) { return node.branch({Child{}}); }

  /// Sets the box and the target. Returns false where the box is empty.
  bool locate(const Node& node) {
    is_whole_ = restrictions_.empty();
    for (std::size_t tender = 0; tender < box_.size(); ++tender) {
      const Interval own = node.lp().bounds(master_.variables[tender]);
      const Interval implied = range_of(decomposition_.tenders[tender].terms, node.lp().lower(), node.lp().upper());
      const double lower = std::max(own.lower, std::min(own.upper, implied.lower));
      box_[tender] = {lower, std::max(lower, std::min(own.upper, implied.upper))};
      is_whole_ &= box_[tender] == decomposition_.tenders[tender].range;
    }
    for (const auto& [block, tender, bounds] : restrictions_) {
      if (block >= 0) continue;
      box_[tender] = {std::max(box_[tender].lower, bounds.lower), std::min(box_[tender].upper, bounds.upper)};
      if (box_[tender].lower > box_[tender].upper) return false;
    }
    for (std::size_t tender = 0; tender < box_.size(); ++tender) {
      target_[tender] =
          std::clamp(node.lp().values()[master_.variables[tender]], box_[tender].lower, box_[tender].upper);
    }
    return true;
  }

  /// Narrows the tenders to what the master allows below the incumbent, which lifts the envelopes and keeps the LP's
  /// optimum. Returns whether any range changed.
  bool narrow_tenders(Node& node) {
    if (!run_.is_on(Switch::tender_narrowing)) return false;
    const double gap = run_.incumbent() - node.lp().objective();
    if (std::ssize(box_) > threshold::narrowed_tenders || gap >= 0.95 * narrowed_at_) return false;
    narrowed_at_ = gap;
    LinearProgram program = node.lp().program();
    program.add_row({sparse(program.cost), -infinity, run_.incumbent()});
    LpSolver lp(std::move(program), run_.stop());
    Basis basis = node.lp().basis();
    basis.push_back(Place::basic);
    lp.set_basis(basis);
    bool changed = false;
    for (const int variable : master_.variables) {
      const Interval before = node.lp().bounds(variable);
      const double width = before.upper - before.lower;
      const double at = node.lp().values()[variable];
      const Term itself{variable, 1};
      const auto form = variable < lp.columns() ? std::span(&itself, 1) : lp.terms(variable - lp.columns());
      Interval after = before;
      for (const double sign : {1.0, -1.0}) {
        double& end = sign > 0 ? after.lower : after.upper;
        if (sign * (at - end) <= threshold::narrowing_share * width + opening(at)) continue;
        const double least =
            std::min(least_of(form, sign, lp), sign * at) - threshold::narrowing_margin * width - opening(at);
        if (least > sign * end + threshold::narrowing_share * width) end = sign * least;
      }
      changed |= node.tighten(variable, after);
    }
    return changed;
  }

  void add(Node& node, std::span<Constraint> cuts) const {
    for (Constraint& cut : cuts) node.add_cut(std::move(cut), is_whole_ ? Scope::everywhere : Scope::subtree);
  }

  /// The master's first stage with its integers rounded, unless that breaks a row.
  [[nodiscard]] std::optional<std::vector<double>> first_decision() const {
    const LinearProgram& program = decomposition_.first_stage;
    std::vector<double> decision(last_point_.begin(), last_point_.begin() + program.columns());
    for (const int column : master_.relaxation.integers) decision[column] = std::rint(decision[column]);
    const bool is_feasible = std::ranges::all_of(program.rows, [&](const Constraint& row) {
      return holds(row.terms, {row.lower, row.upper}, decision, 10 * tolerance::feasibility);
    });
    return is_feasible ? std::optional(std::move(decision)) : std::nullopt;
  }

  /// Handles a node whose first stage is integral, and whose cuts, if any, are not worth a round of their own.
  Verdict settle(Node& node, std::span<Constraint> cuts) {
    const double bound = node.lp().objective();
    const std::optional<std::vector<double>> decision = first_decision();
    if (!decision) return branch_on_first_stage(node);
    const std::optional<Proposal> proposal = recourse_->try_out(*decision, target_);
    if (bound > node.cutoff()) return Verdict::closed;
    if (run_.within_gap(bound)) return set_aside(node);
    add(node, cuts);
    if (is_whole_ && proposal && narrow_tenders(node)) {
      is_whole_ = false;
      last_point_.clear();
      return Verdict::changed;
    }
    if (proposal) return branch(node, *proposal);
    if (!cuts.empty()) return Verdict::changed;
    if (!is_exact_) {
      is_exact_ = true;
      last_point_.clear();
      return Verdict::changed;
    }
    if (run_.incumbent() <= bound + tolerance::near(bound, tolerance::verification)) return Verdict::closed;
    return branch_on_first_stage(node);
  }

  /// The last resort, where the master's tolerances hide what a cut or an integer is off by.
  Verdict branch_on_first_stage(Node& node) const {
    std::pair<double, int> furthest{-1, -1};
    for (const int column : master_.relaxation.integers) {
      if (node.lp().lower()[column] < node.lp().upper()[column])
        furthest = std::max(furthest, {std::abs(last_point_[column] - std::rint(last_point_[column])), column});
    }
    if (furthest.second < 0) throw numerically_undecided("where the second stage's value jumps");
    return node.branch_at(furthest.second, last_point_[furthest.second]);
  }

  /// An open side stays closed in the master, so that its points lie on the jump itself and not just beside it.
  Verdict branch(Node& node, const Proposal& proposal) {
    const bool is_between = proposal.kind == Proposal::Kind::between;
    const Interval below{-infinity, is_between ? std::floor(proposal.at) : proposal.at};
    const Interval above{is_between ? std::ceil(proposal.at) : proposal.at, infinity};
    std::vector<Child> children(2);
    const auto restrict = [&](Child& child, Interval bounds) {
      const int entry = branch_log_.add(entry_of(node), {proposal.block, proposal.index, bounds});
      child.changes.push_back({log_column_, {static_cast<double>(entry), infinity}});
    };
    if (proposal.block >= 0) {
      restrict(children[0], below);
      restrict(children[1], above);
    } else {
      children[0].changes.push_back({master_.variables[proposal.index], below});
      children[1].changes.push_back({master_.variables[proposal.index], above});
    }
    if (proposal.kind == Proposal::Kind::open_below)
      restrict(children[0], {-infinity, proposal.at - opening(proposal.at)});
    if (proposal.kind == Proposal::Kind::open_above)
      restrict(children[1], {proposal.at + opening(proposal.at), infinity});
    if (proposal.kind == Proposal::Kind::open_below) std::swap(children[0], children[1]);
    run_.count(proposal.block >= 0 ? "branches_on_second_stage" : "branches_on_tenders", 1);
    return node.branch(std::move(children));
  }

  const Decomposition& decomposition_;
  const Master& master_;
  std::unique_ptr<Recourse> recourse_;
  BranchLog& branch_log_;
  Run& run_;
  int log_column_;

  // Of the node at hand.
  std::vector<Restriction> restrictions_;
  std::vector<Interval> box_;
  std::vector<double> target_;
  std::vector<double> last_point_;
  bool is_whole_ = true;           ///< The region is the root's, so that cuts hold everywhere.
  bool is_exact_ = false;          ///< Supports get no slack.
  double narrowed_at_ = infinity;  ///< The gap when the tenders were last narrowed.
};

}  // namespace

Conclusion search_master(const Problem& problem, const Decomposition& decomposition, std::unique_ptr<Recourse> recourse,
                         Run& run) {
  const Master master = master_of(decomposition, recourse->floors());
  BranchLog branch_log;
  std::mutex mutex;
  const auto make_plugin = [&]() -> std::unique_ptr<Plugin> {
    std::unique_lock lock(mutex);
    std::unique_ptr<Recourse> own = std::move(recourse);
    lock.unlock();
    if (!own) own = std::make_unique<Recourse>(problem, decomposition, run);
    return std::make_unique<MasterPlugin>(decomposition, master, std::move(own), branch_log, run);
  };
  return search_tree(master.relaxation, make_plugin, run);
}

}  // namespace mlv
