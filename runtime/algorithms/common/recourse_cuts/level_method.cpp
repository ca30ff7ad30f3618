#include "runtime/algorithms/common/recourse_cuts/level_method.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/problem/risk.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/common/recourse_cuts/projection.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"
#include "runtime/search/cut_set.hpp"

namespace mlv {
namespace {

using Outcome = Relaxed::Outcome;

class LevelMethod {
 public:
  LevelMethod(const Problem& problem, RecourseLp& recourse, CutModel& model, bool is_exact, Run& run)
      : problem_(problem),
        recourse_(recourse),
        model_(model),
        is_exact_(is_exact),
        run_(run),
        master_(model.master(), run.stop()),
        cuts_(master_),
        bound_(run.bound()) {}

  Outcome solve(std::vector<double> trial, const AfterPass& after_pass) {
    if (most_violated_row(trial)) trial = nearest_feasible(trial);
    for (int idle = 0; idle < 20 && !is_cycling();) {
      if (is_infeasible_) return Outcome::infeasible;
      const double promised = model_.has_parts() ? model_.piece_at(trial).at(trial) : -infinity;
      const double work_before = run_.work();
      const double best_before = best_value_;
      const double value = visit(trial);
      pass_work_ += run_.work() - work_before;
      step_ = std::clamp(step_ * (value < best_before ? threshold::in_out_growth : threshold::in_out_shrinkage),
                         threshold::least_in_out_step, 1.0);
      if (value == -infinity) return Outcome::unbounded_if_feasible;
      if (best_value_ == infinity) {
        std::vector<double> next = nearest_feasible(trial);
        idle = next == trial ? idle + 1 : 0;
        trial = std::move(next);
        continue;
      }
      const double earlier_bound = bound_;
      if (const std::optional<Outcome> end = minimise_model()) return *end;
      if (after_pass) after_pass(best_);
      if (after_pass && run_.within_gap(bound_)) return Outcome::solved;
      // What follows a relaxation needs cuts that bear its bound, and not that bound alone.
      const double own_bound = master_.objective() + model_.offset();
      if (!is_exact_ && best_value_ - bound_ <= tolerance::near(best_value_, threshold::relaxation_gap))
        bound_ = own_bound;
      const double gap = best_value_ - bound_;
      stalled_passes_ = gap < std::exchange(last_gap_, gap) ? 0 : stalled_passes_ + 1;
      if (gap <= tolerance::near(best_value_, is_exact_ ? tolerance::objective : threshold::relaxation_gap))
        return Outcome::solved;
      // Within the gap, a few more steps often land on the vertex itself, which reads better than a point beside it.
      const bool is_polishing = is_exact_ && run_.within_gap(bound_);
      if (is_polishing && ++polishing_steps_ > polishing_budget()) return Outcome::solved;
      const bool is_blind = own_bound < bound_ - threshold::foreseen_share * gap;
      const bool was_foreseen = !is_blind && value <= promised + threshold::foreseen_share * gap;
      const std::vector<double> last =
          std::exchange(trial, {master_.point().begin(), master_.point().begin() + problem_.first_stage_size});
      if (!was_foreseen && !is_polishing && idle == 0)
        trial = stabilised(trial, best_value_ - threshold::level_share * gap);
      idle = trial == last && bound_ <= earlier_bound ? idle + 1 : 0;
    }
    if (is_exact_ && !run_.within_gap(bound_))
      throw numerically_undecided("how near the L-shaped method is to the optimum");
    return Outcome::solved;
  }

  [[nodiscard]] const std::vector<double>& best() const { return best_; }

  [[nodiscard]] std::vector<Constraint> binding() {
    cuts_.retire(0);
    std::vector<Constraint> rows;
    for (const SharedRow& cut : cuts_.in_lp()) rows.push_back(*cut);
    return rows;
  }

 private:
  /// Rounding can make the trials go round without ever narrowing the gap.
  [[nodiscard]] bool is_cycling() const { return stalled_passes_ > 1000 + 20 * problem_.first_stage_size; }

  /// Small problems can afford many, and are those whose digits people read.
  [[nodiscard]] int polishing_budget() const {
    return problem_.scenarios.size() * problem_.second_stage_size() < 10'000 ? 20 : 0;
  }

  /// By projection or, failing that, by an LP, which can also tell that there is none.
  [[nodiscard]] std::vector<double> nearest_feasible(const std::vector<double>& from) {
    const std::optional<std::vector<double>> nearest = nearest_within(from, infinity);
    if (nearest && *nearest != from) return *nearest;
    LinearProgram program = first_stage_of(problem_);
    for (const Constraint& cut : model_.feasibility_cuts()) program.add_row(cut);
    LpSolver lp(std::move(program), run_.stop());
    is_infeasible_ = lp.solve() != LpStatus::optimal;
    return {lp.point().begin(), lp.point().end()};
  }

  /// Evaluates a first decision, and takes in its cuts. Returns its value.
  double visit(std::vector<double>& trial) {
    run_.stop().check();
    run_.count(is_exact_ ? "scenario_passes" : "bounding_passes", 1);
    for (int column = 0; column < problem_.first_stage_size; ++column) {
      trial[column] = std::max(master_.lower()[column], std::min(trial[column], master_.upper()[column]));
    }
    const Linearisation found = recourse_.at(trial, is_exact_ ? &decisions_ : nullptr);
    if (found.unbounded) return -infinity;
    model_.add(found, trial);
    if (found.parts.empty()) return infinity;
    const double value = risk_value(problem_, found.costs);
    if (value < best_value_) {
      best_value_ = value;
      best_ = trial;
      if (is_exact_) run_.offer(value, {trial, std::move(decisions_)});
    }
    return value;
  }

  /// Cuts off a ray of the master. Returns false where the objective does fall along it for ever.
  bool cut_off_ray() {
    LpSolver cone(recession_cone(master_.program()), run_.stop());
    if (cone.solve() != LpStatus::optimal) throw numerically_undecided("whether the master problem is bounded");
    const std::span<const double> ray = cone.point().first(problem_.first_stage_size);
    const Linearisation found = recourse_.along(ray);
    if (found.unbounded ||
        (!found.parts.empty() && risk_value(problem_, found.costs) <
                                     std::min(-tolerance::dual_feasibility, tolerance::wide_margin * cone.objective())))
      return false;
    model_.add(found);
    for (const Constraint& cut : model_.feasibility_cuts()) {
      if (dot(cut.terms, ray) > 0) cuts_.add(std::make_shared<const Constraint>(cut));
    }
    for (int part = 0; part < std::ssize(found.parts); ++part)
      cuts_.add(std::make_shared<const Constraint>(model_.row_for(part, found.parts[part])));
    return true;
  }

  /// Solves the master over every cut of the model. Returns nothing where it has an optimum.
  std::optional<Outcome> minimise_model() {
    const auto add_broken = [&](std::span<const double> point) {
      std::vector<Constraint> broken =
          model_.broken_by(point, is_exact_ ? tolerance::convergence : tolerance::cheap_cut_violation);
      for (Constraint& cut : broken) cuts_.add(std::make_shared<const Constraint>(std::move(cut)));
      return !broken.empty();
    };
    if (cuts_.in_lp().empty()) {
      for (Constraint& cut : model_.highest_cuts(best_)) cuts_.add(std::make_shared<const Constraint>(std::move(cut)));
    }
    for (int rays = 0;;) {
      const long pivots = master_.iterations();
      const LpStatus status = master_.solve();
      if (status == LpStatus::infeasible) throw numerically_undecided("whether the master problem is feasible");
      if (status == LpStatus::unbounded) {
        if (!cut_off_ray()) return Outcome::unbounded_if_feasible;
        if (++rays > 1000 + 100 * master_.columns())
          throw numerically_undecided("whether the master problem is bounded");
        continue;
      }
      // Cuts that moved nothing are broken by less than the LP's tolerance.
      if ((std::exchange(has_added_, false) && master_.iterations() == pivots) || !add_broken(master_.point())) break;
      has_added_ = true;
    }
    cuts_.retire(2);
    bound_ = std::max(bound_, master_.objective() + model_.offset());
    run_.raise_bound(bound_);
    return std::nullopt;
  }

  /// The first decision nearest to a point among those that meet every known row, and that the model puts at or below
  /// the level.
  [[nodiscard]] std::optional<std::vector<double>> nearest_within(const std::vector<double>& from, double level) {
    if (problem_.first_stage_size > threshold::widest_projection) return std::nullopt;
    double rounds = 0;
    return project(from, [&](std::span<const double> point) {
      run_.stop().check();
      const double work = projection_round(++rounds);
      run_.stop().charge(work * 1e9);
      projection_work_ += work;
      std::optional<Constraint> row = most_violated_row(point);
      if (row || level == infinity) return row;
      const Affine piece = model_.piece_at(point);
      if (piece.at(point) > level + 0.05 * (best_value_ - level))
        row = {.terms = sparse(piece.slopes), .upper = level - piece.constant};
      return row;
    });
  }

  /// The seconds of work that it takes to add one row to so many active ones.
  [[nodiscard]] double projection_round(double active) const {
    constexpr double seconds_of_entry = 2e-9;
    return seconds_of_entry * problem_.first_stage_size * std::min<double>(active, problem_.first_stage_size);
  }

  [[nodiscard]] std::optional<Constraint> most_violated_row(std::span<const double> point) const {
    int worst_column = -1;
    double worst = tolerance::lp_noise;
    for (int column = 0; column < std::ssize(point); ++column) {
      const double excess = std::max(master_.lower()[column] - point[column], point[column] - master_.upper()[column]);
      if (excess > worst + tolerance::drop * std::abs(point[column]))
        std::tie(worst, worst_column) = std::pair(excess, column);
    }
    if (worst_column >= 0)
      return Constraint{{{worst_column, 1}}, master_.lower()[worst_column], master_.upper()[worst_column]};
    for (const std::span<const Constraint> rows :
         {std::span(model_.master().rows), std::span(model_.feasibility_cuts())}) {
      for (const Constraint& row : rows) {
        if (!holds(row.terms, {row.lower, row.upper}, point, tolerance::lp_noise)) return row;
      }
    }
    return std::nullopt;
  }

  /// By projection while that costs no more than the passes, and else by the in-out method (Ben-Ameur and Neto).
  [[nodiscard]] std::vector<double> stabilised(std::vector<double> minimum, double level) {
    const auto rows = static_cast<double>(std::min(minimum.size(), model_.master().rows.size()));
    if (projection_work_ + rows * projection_round(rows) <= threshold::projection_work + pass_work_) {
      if (std::optional<std::vector<double>> nearest = nearest_within(best_, level)) return *nearest;
    }
    for (std::size_t k = 0; k < minimum.size(); ++k) minimum[k] = best_[k] + step_ * (minimum[k] - best_[k]);
    return minimum;
  }

  const Problem& problem_;
  RecourseLp& recourse_;
  CutModel& model_;
  bool is_exact_;
  Run& run_;
  LpSolver master_;
  CutSet cuts_;
  double bound_;
  std::vector<double> best_;
  double best_value_ = infinity;
  std::vector<std::vector<double>> decisions_;
  double step_ = threshold::first_in_out_step;
  double pass_work_ = 0;
  double projection_work_ = 0;
  double last_gap_ = infinity;
  int stalled_passes_ = 0;
  int polishing_steps_ = 0;
  bool is_infeasible_ = false;
  bool has_added_ = false;
};

}  // namespace

Relaxed solve_by_levels(const Problem& problem, RecourseLp& recourse, CutModel& model, std::vector<double> start,
                        bool is_exact, Run& run, const AfterPass& after_pass) {
  LevelMethod method(problem, recourse, model, is_exact, run);
  const Outcome outcome = method.solve(std::move(start), after_pass);
  return outcome == Outcome::solved ? Relaxed{outcome, method.best(), method.binding()} : Relaxed{outcome};
}

}  // namespace mlv
