#include "runtime/engine/coin/clp_simplex.hpp"

#include <cmath>
#include <utility>

#include <ClpSimplex.hpp>

#include "runtime/engine/coin/clp_presolve.hpp"
#include "runtime/engine/coin/convert.hpp"
#include "runtime/engine/coin/sparse_basis.hpp"
#include "runtime/engine/farkas.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/work.hpp"

namespace mlv {
namespace {

// Clp's codes for how a solve ended.
constexpr int clp_optimal = 0;
constexpr int clp_infeasible = 1;
constexpr int clp_dual_infeasible = 2;
constexpr int clp_out_of_iterations = 3;
/// Has Clp perturb the costs from the start, and not only once it stalls.
constexpr int perturb_at_once = 50;

/// Loads the model without its costs. An elastic one pays 1 for each unit by which a row is broken.
void load(ClpSimplex& clp, const LpModel& model, bool elastic) {
  const int columns = model.columns();
  std::vector<double> lower = to_coin(model.lower);
  std::vector<double> upper = to_coin(model.upper);
  PackedRows rows;
  for (const SharedRow& row : model.rows) rows.add(row->terms);
  clp.setLogLevel(0);
  clp.loadProblem(rows.matrix(columns), lower.data(), upper.data(), nullptr, lower.data() + columns,
                  upper.data() + columns);
  clp.setPrimalTolerance(tolerance::feasibility);
  clp.setDualTolerance(tolerance::feasibility);
  if (!elastic || rows.size() == 0) return;
  const int count = 2 * rows.size();
  PackedRows stretches;
  for (int k = 0; k < count; ++k) stretches.add(std::vector<Term>{{k / 2, k % 2 == 0 ? 1.0 : -1.0}});
  const std::vector<double> ones(count, 1.0);
  clp.addColumns(count, nullptr, nullptr, ones.data(), stretches.starts.data(), stretches.columns.data(),
                 stretches.coefficients.data());
}

class Clp final : public Simplex {
 public:
  explicit Clp(LpModel& model) : model_(model) {}

  void bounds_changed(int /*variable*/) override {}
  void costs_changed() override { costs_stale_ = true; }
  /// Clp's `modifyCoefficient` can leave gaps in its matrix without noting them, which gives wrong solutions.
  void coefficient_changed(int /*row*/, Term /*term*/) override {
    matrix_stale_ = true;
    sparse_basis_.reset();
  }
  void basis_changed() override { sparse_basis_.reset(); }
  void row_added() override { sparse_basis_.reset(); }
  void save(std::unique_ptr<Memory>& /*memory*/) override {}
  void restore(const Memory* /*memory*/) override { sparse_basis_.reset(); }

  void removing_rows(std::span<const int> rows) override {
    sparse_basis_.reset();
    if (matrix_stale_) return;
    const auto loaded = std::ranges::lower_bound(rows, clp_.numberRows()) - rows.begin();
    clp_.deleteRows(static_cast<int>(loaded), rows.data());
  }

  std::optional<LpStatus> solve(const LpLimits& limits, const Stop& stop) override {
    stop_ = stop;
    sparse_basis_.reset();
    const bool new_costs = costs_stale_;
    push();
    const long entries = work::entries_of_dense_rows(model_.variables(), clp_.getNumElements());
    stop.charge(work::clp_start(model_.variables() + entries / 2));
    const StopHandler handler(stop, work::clp_pivot(model_.variables()) + 2 * static_cast<double>(entries));
    clp_.passInEventHandler(&handler);
    clp_.setMaximumIterations(limits.iterations);
    if (model_.is_large()) clp_.setPerturbation(perturb_at_once);
    const bool is_cold = std::exchange(is_first_solve_, false) && limits.iterations == INT_MAX && model_.is_large() &&
                         model_.has_slack_basis();
    iterate((is_cold && solve_presolved(clp_, stop, model_.iterations)) || new_costs);
    if (clp_.status() == clp_out_of_iterations && limits.iterations < INT_MAX) {
      pull();
      return LpStatus::iteration_limit;
    }
    clp_.setMaximumIterations(INT_MAX);
    const std::optional<LpStatus> status = conclude();
    pull();
    return status == LpStatus::optimal && model_.objective > limits.cutoff ? LpStatus::cutoff : status;
  }

  bool express(std::span<const Term> form, std::span<double> slopes) override {
    if (!sparse_basis_) sparse_basis_ = std::make_unique<SparseBasis>(model_);
    return sparse_basis_->express(form, slopes);
  }

  std::vector<double> infeasibility_proof() override { return proof_; }

 private:
  /// From the duals of the least violation.
  [[nodiscard]] std::vector<double> proof_from_elastic_lp() const {
    ClpSimplex elastic;
    load(elastic, model_, true);
    const StopHandler handler(stop_, work::clp_pivot(model_.variables()));
    elastic.passInEventHandler(&handler);
    elastic.createStatus();
    for (int column = 0; column < model_.columns(); ++column)
      elastic.setColumnStatus(column, clp_.getColumnStatus(column));
    for (int row = 0; row < clp_.numberRows(); ++row) elastic.setRowStatus(row, clp_.getRowStatus(row));
    elastic.setPerturbation(perturb_at_once);
    elastic.dual();
    stop_.check();
    return farkas_proof(model_, {elastic.dualRowSolution(), model_.rows.size()});
  }

  void iterate(bool primal) {
    primal ? clp_.primal() : clp_.dual();
    model_.iterations += clp_.numberIterations();
    stop_.check();
  }

  /// Takes Clp's word only for an optimum without reservations, or for infeasibility with a proof.
  std::optional<LpStatus> conclude() {
    if (clp_.status() == clp_optimal && is_clean()) return LpStatus::optimal;
    proof_ = proof_from_ray();
    if (proof_.empty() && clp_.status() == clp_infeasible) proof_ = proof_from_elastic_lp();
    if (!proof_.empty()) return LpStatus::infeasible;
    // Settle feasibility with no costs, which cannot be unbounded, and go on from there without scaling.
    const int scaling = clp_.scalingFlag();
    for (int column = 0; column < model_.columns(); ++column) clp_.setObjectiveCoefficient(column, 0);
    costs_stale_ = true;
    clp_.scaling(0);
    iterate(true);
    const int feasibility = clp_.status();
    if (feasibility == clp_optimal) {
      push_costs();
      iterate(true);
    }
    clp_.scaling(scaling);
    if (feasibility == clp_infeasible) proof_ = proof_from_elastic_lp();
    if (!proof_.empty()) return LpStatus::infeasible;
    if (feasibility != clp_optimal) return std::nullopt;
    if (clp_.status() == clp_dual_infeasible) return LpStatus::unbounded;
    return clp_.status() == clp_optimal ? std::optional(LpStatus::optimal) : std::nullopt;
  }

  /// Whether the optimum holds without scaling, and leans on none of the dual simplex's artificial bounds.
  [[nodiscard]] bool is_clean() const {
    if (clp_.secondaryStatus() != 0 && clp_.secondaryStatus() != 6) return false;
    for (int column = 0; column < model_.columns(); ++column) {
      if (std::abs(clp_.primalColumnSolution()[column]) > tolerance::max_lp_number) return false;
    }
    return true;
  }

  [[nodiscard]] std::vector<double> proof_from_ray() const {
    const double* ray = clp_.internalRay();
    if (ray == nullptr || clp_.status() != clp_infeasible) return {};
    return farkas_proof(model_, {ray, model_.rows.size()});
  }

  void reload() {
    load(clp_, model_, false);
    clp_.createStatus();
    push_costs();
    matrix_stale_ = false;
  }

  void push_costs() {
    cost_scale_ = cost_scale(model_.cost);
    for (int column = 0; column < model_.columns(); ++column)
      clp_.setObjectiveCoefficient(column, cost_scale_ * model_.cost[column]);
    costs_stale_ = false;
  }

  /// Brings Clp's copy up to date with the model.
  void push() {
    if (matrix_stale_) reload();
    const int columns = model_.columns();
    PackedRows added;
    for (int row = clp_.numberRows(); row < std::ssize(model_.rows); ++row) added.add(model_.rows[row]->terms);
    if (added.size() > 0) {
      clp_.addRows(added.size(), nullptr, nullptr, added.starts.data(), added.columns.data(),
                   added.coefficients.data());
    }
    if (costs_stale_) push_costs();
    for (int variable = 0; variable < model_.variables(); ++variable) {
      const auto [lower, upper] = Interval{model_.lower[variable], model_.upper[variable]};
      const bool at_upper = upper < infinity && (model_.place[variable] == Place::upper || lower == -infinity);
      const auto status = model_.place[variable] == Place::basic ? ClpSimplex::basic
                          : at_upper                             ? ClpSimplex::atUpperBound
                          : lower > -infinity                    ? ClpSimplex::atLowerBound
                                                                 : ClpSimplex::isFree;
      const double value = status == ClpSimplex::basic ? model_.value[variable]
                           : at_upper                  ? upper
                           : lower > -infinity         ? lower
                                                       : 0;
      if (variable < columns) {
        clp_.setColumnBounds(variable, to_coin(lower), to_coin(upper));
        clp_.setColumnStatus(variable, status);
        clp_.primalColumnSolution()[variable] = value;
      } else {
        clp_.setRowBounds(variable - columns, to_coin(lower), to_coin(upper));
        clp_.setRowStatus(variable - columns, status);
        clp_.primalRowSolution()[variable - columns] = value;
      }
    }
  }

  void pull() {
    const int columns = model_.columns();
    model_.objective = 0;
    for (int variable = 0; variable < model_.variables(); ++variable) {
      const int row = variable - columns;
      const double value = row < 0
                               ? without_nudge(clp_.primalColumnSolution()[variable],
                                               {model_.lower[variable], model_.upper[variable]}, model_.cost[variable])
                               : clp_.primalRowSolution()[row];
      const bool basic = (row < 0 ? clp_.getColumnStatus(variable) : clp_.getRowStatus(row)) == ClpSimplex::basic;
      const auto is_at = [&](double bound) {
        return std::abs(value - bound) <= tolerance::active * std::max(1.0, std::abs(value));
      };
      model_.value[variable] = value;
      const double dual = row < 0 ? clp_.dualColumnSolution()[variable] : clp_.dualRowSolution()[row];
      model_.reduced_cost[variable] = basic ? 0 : dual / cost_scale_;
      model_.place[variable] = basic                           ? Place::basic
                               : is_at(model_.lower[variable]) ? Place::lower
                               : is_at(model_.upper[variable]) ? Place::upper
                                                               : Place::free;
      if (row < 0) model_.objective += model_.cost[variable] * value;
    }
  }

  LpModel& model_;
  ClpSimplex clp_;
  Stop stop_;
  std::unique_ptr<SparseBasis> sparse_basis_;
  std::vector<double> proof_;  ///< Of the last `infeasible`.
  double cost_scale_ = 1;
  bool is_first_solve_ = true;
  bool costs_stale_ = false;
  bool matrix_stale_ = true;
};

}  // namespace

std::unique_ptr<Simplex> make_clp_simplex(LpModel& model) { return std::make_unique<Clp>(model); }

}  // namespace mlv
