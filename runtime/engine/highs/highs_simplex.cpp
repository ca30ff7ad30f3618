#include "runtime/engine/highs/highs_simplex.hpp"

#include <algorithm>
#include <utility>

#include "runtime/engine/coin/convert.hpp"
#include "runtime/engine/coin/sparse_basis.hpp"
#include "runtime/engine/farkas.hpp"
#include "runtime/engine/highs/highs.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/work.hpp"

namespace mlv {
namespace {

class HighsSimplex final : public Simplex {
 public:
  explicit HighsSimplex(LpModel& model) : model_(model) {}

  void bounds_changed(int /*variable*/) override {}
  void costs_changed() override { costs_stale_ = true; }
  void coefficient_changed(int /*row*/, Term /*term*/) override { unload(); }
  void basis_changed() override {
    basis_stale_ = true;
    sparse_basis_.reset();
  }
  void row_added() override { sparse_basis_.reset(); }
  void removing_rows(std::span<const int> /*rows*/) override { unload(); }
  void save(std::unique_ptr<Memory>& /*memory*/) override {}
  void restore(const Memory* /*memory*/) override { basis_changed(); }

  std::optional<LpStatus> solve(const LpLimits& limits, const Stop& stop) override {
    sparse_basis_.reset();
    const bool presolves = std::exchange(is_first_solve_, false) && limits.iterations == INT_MAX && model_.is_large() &&
                           model_.has_slack_basis();
    std::optional<LpStatus> status;
    if (push(presolves)) status = conclude(iterate(limits, stop, presolves));
    if (!status) unload();
    return status == LpStatus::optimal && model_.objective > limits.cutoff ? LpStatus::cutoff : status;
  }

  bool express(std::span<const Term> form, std::span<double> slopes) override {
    if (!sparse_basis_) sparse_basis_ = std::make_unique<SparseBasis>(model_);
    return sparse_basis_->express(form, slopes);
  }

  std::vector<double> infeasibility_proof() override { return proof_; }

 private:
  void unload() {
    highs_.reset();
    basis_changed();
  }

  /// Brings HiGHS's copy up to date with the model. Returns whether HiGHS took all the numbers as they are.
  [[nodiscard]] bool push(bool presolves) {
    if (model_.columns() == 0) return false;
    if (!highs_) {
      highs_ = make_highs();
      highs_->set_option("solver", "simplex");
      highs_->set_option("primal_feasibility_tolerance", tolerance::primal_feasibility);
      highs_->set_option("dual_feasibility_tolerance", tolerance::feasibility);
      if (!highs_->load(model_, {}, 0)) return false;
      loaded_rows_ = model_.rows.size();
      costs_stale_ = true;
    }
    for (; loaded_rows_ < model_.rows.size(); ++loaded_rows_) {
      if (!highs_->add_row(*model_.rows[loaded_rows_])) return false;
    }
    if (!highs_->set_bounds(model_.lower, model_.upper)) return false;
    if (std::exchange(costs_stale_, false)) {
      cost_scale_ = cost_scale(model_.cost);
      if (!highs_->set_costs(model_.cost, cost_scale_)) return false;
    }
    if (std::exchange(basis_stale_, false) && !presolves) highs_->set_basis(model_);
    highs_->set_option("presolve", presolves ? "on" : "off");
    return true;
  }

  Highs::Status iterate(const LpLimits& limits, const Stop& stop, bool presolves) {
    highs_->set_option("simplex_iteration_limit", limits.iterations);
    const double pivot = work::highs_pivot(model_.variables());
    const long period = work::pivots_between_reports(pivot);
    long charged = 0;
    const auto charge = [&](const Highs::Progress& progress) {
      stop.charge(pivot * static_cast<double>(std::max(0L, progress.iterations - charged)));
      charged = progress.iterations;
      stop.check();
      return true;
    };
    stop.charge(work::highs_start(model_.variables(), presolves));
    Highs::Status status = Highs::Status::undecided;
    try {
      status = presolves ? highs_->run_watched(charge, period, stop) : highs_->run(charge, period);
    } catch (...) {
      unload();
      throw;
    }
    charge(highs_->outcome());
    model_.iterations += charged;
    return status;
  }

  std::optional<LpStatus> conclude(Highs::Status status) {
    if (status == Highs::Status::infeasible) {
      const std::vector<double> ray = highs_->dual_ray();
      proof_ = ray.empty() ? ray : farkas_proof(model_, ray);
      if (proof_.empty()) return std::nullopt;
      pull();
      return LpStatus::infeasible;
    }
    if (status == Highs::Status::iteration_limit && pull()) return LpStatus::iteration_limit;
    if (status == Highs::Status::optimal && pull() && is_optimum()) return LpStatus::optimal;
    return std::nullopt;
  }

  bool pull() {
    if (!highs_->read_solution(model_)) return false;
    model_.objective = 0;
    for (int variable = 0; variable < model_.variables(); ++variable) {
      double& reduced_cost = model_.reduced_cost[variable];
      reduced_cost = model_.place[variable] == Place::basic ? 0 : reduced_cost / cost_scale_;
      if (variable < model_.columns()) model_.objective += model_.cost[variable] * model_.value[variable];
    }
    return true;
  }

  /// Whether the point meets every row and bound, and no reduced cost shows a way down.
  [[nodiscard]] bool is_optimum() const {
    for (int variable = 0; variable < model_.variables(); ++variable) {
      const Interval bounds{model_.lower[variable], model_.upper[variable]};
      const double value = model_.value[variable];
      const int row = variable - model_.columns();
      const Term itself{variable, 1};
      const std::span<const Term> terms = row < 0 ? std::span(&itself, 1) : std::span(model_.rows[row]->terms);
      if (!holds(terms, bounds, model_.value, tolerance::feasibility)) return false;
      if (row < 0 && std::abs(value) > tolerance::max_lp_number) return false;
      const double slope = model_.reduced_cost[variable] * cost_scale_;
      const double room = slope > 0 ? value - bounds.lower : bounds.upper - value;
      if (std::abs(slope) > tolerance::active && room > tolerance::near(value, tolerance::active)) return false;
    }
    return true;
  }

  LpModel& model_;
  std::unique_ptr<Highs> highs_;
  std::unique_ptr<SparseBasis> sparse_basis_;
  std::vector<double> proof_;  ///< Of the last `infeasible`.
  std::size_t loaded_rows_ = 0;
  double cost_scale_ = 1;
  bool is_first_solve_ = true;
  bool costs_stale_ = true;
  bool basis_stale_ = true;
};

}  // namespace

std::unique_ptr<Simplex> make_highs_simplex(LpModel& model) { return std::make_unique<HighsSimplex>(model); }

}  // namespace mlv
