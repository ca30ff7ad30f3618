#include "runtime/engine/partwise_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/problem/disjoint_sets.hpp"
#include "runtime/engine/lp_solver.hpp"
#include "runtime/engine/rolling_basis.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

/// The parts of an LP under its present bounds, and one solve of them.
class LpParts {
 public:
  explicit LpParts(LpModel& model);

  [[nodiscard]] long most_rows() const { return most_rows_; }
  /// Leaves the solution in the model. Fills in the proof where the LP is infeasible.
  [[nodiscard]] LpStatus solve(const Stop& stop, bool is_warm, std::vector<double>& proof);

 private:
  /// The singleton row that gives a column one of its bounds.
  struct Source {
    int row = -1;
    double coefficient = 0;
  };
  struct Column {
    Interval bounds;
    Source lower;
    Source upper;
    int own = 0;  ///< Its place in its bundle.
  };
  /// One part, or several small ones.
  struct Bundle {
    std::vector<int> columns;
    std::vector<int> rows;
  };

  [[nodiscard]] bool is_fixed(int column) const { return model_.lower[column] == model_.upper[column]; }
  [[nodiscard]] int variable_of(int row) const { return model_.columns() + row; }
  [[nodiscard]] Interval left_by_fixed_columns(int row) const;
  [[nodiscard]] bool take_as_bound(int row, Term term);
  void bundle_up(DisjointSets& sets, std::span<const std::pair<int, int>> rows);
  [[nodiscard]] LinearProgram program_of(const Bundle& bundle) const;
  [[nodiscard]] Basis basis_of(const Bundle& bundle, const Basis& whole) const;
  void take_solution(const Bundle& bundle, const LpSolver& lp);
  [[nodiscard]] std::vector<double> proof_from(const Bundle& bundle, std::span<const double> own) const;
  void price_fixed_columns(std::vector<double>& prices) const;

  LpModel& model_;
  std::vector<Column> columns_;
  std::vector<Bundle> bundles_;
  long most_rows_ = 0;
};

LpParts::LpParts(LpModel& model) : model_(model), columns_(model.columns()) {
  for (int column = 0; column < model.columns(); ++column)
    columns_[column].bounds = {model.lower[column], model.upper[column]};
  DisjointSets sets(model.columns());
  std::vector<std::pair<int, int>> kept;  // Each row that stays, with one of its columns or -1.
  for (int row = 0; row < std::ssize(model.rows); ++row) {
    if (model.lower[variable_of(row)] == -infinity && model.upper[variable_of(row)] == infinity) continue;
    Term first{-1, 0};
    int open = 0;
    for (const Term& term : model.rows[row]->terms) {
      if (is_fixed(term.column) || term.coefficient == 0) continue;
      if (open++ == 0) first = term;
      sets.join(first.column, term.column);
    }
    if (open == 0) {
      const Interval left = left_by_fixed_columns(row);
      if (left.lower <= 0 && left.upper >= 0) continue;
    }
    if (open != 1 || !take_as_bound(row, first)) kept.emplace_back(row, first.column);
  }
  bundle_up(sets, kept);
}

Interval LpParts::left_by_fixed_columns(int row) const {
  double taken = 0;
  for (const auto& [column, coefficient] : model_.rows[row]->terms) {
    if (is_fixed(column)) taken += coefficient * model_.lower[column];
  }
  return {model_.lower[variable_of(row)] - taken, model_.upper[variable_of(row)] - taken};
}

/// A row that would make the bounds cross stays a row, so that a simplex method judges it by its tolerances.
bool LpParts::take_as_bound(int row, Term term) {
  const Interval left = left_by_fixed_columns(row);
  Interval allowed{left.lower / term.coefficient, left.upper / term.coefficient};
  if (term.coefficient < 0) std::swap(allowed.lower, allowed.upper);
  Column& column = columns_[term.column];
  if (allowed.lower > column.bounds.upper || allowed.upper < column.bounds.lower) return false;
  if (allowed.lower > column.bounds.lower) {
    column.bounds.lower = allowed.lower;
    column.lower = {row, term.coefficient};
  }
  if (allowed.upper < column.bounds.upper) {
    column.bounds.upper = allowed.upper;
    column.upper = {row, term.coefficient};
  }
  return true;
}

void LpParts::bundle_up(DisjointSets& sets, std::span<const std::pair<int, int>> rows) {
  std::vector<long> sizes(model_.columns());
  for (int column = 0; column < model_.columns(); ++column) ++sizes[sets.find(column)];
  for (const auto& [row, column] : rows) {
    if (column >= 0) ++sizes[sets.find(column)];
  }
  std::vector<int> bundle_of(model_.columns());
  bundles_.emplace_back();
  long filled = 0;
  for (int column = 0; column < model_.columns(); ++column) {
    if (is_fixed(column)) continue;
    const int first = sets.find(column);
    if (first == column) {
      if (filled > 0 && filled + sizes[first] > threshold::bundle_variables) {
        bundles_.emplace_back();
        filled = 0;
      }
      filled += sizes[first];
      bundle_of[first] = static_cast<int>(bundles_.size()) - 1;
    }
    std::vector<int>& own = bundles_[bundle_of[first]].columns;
    columns_[column].own = static_cast<int>(own.size());
    own.push_back(column);
  }
  for (const auto& [row, column] : rows) bundles_[column < 0 ? 0 : bundle_of[sets.find(column)]].rows.push_back(row);
  for (const Bundle& bundle : bundles_) most_rows_ = std::max(most_rows_, std::ssize(bundle.rows));
}

LinearProgram LpParts::program_of(const Bundle& bundle) const {
  LinearProgram program;
  for (const int column : bundle.columns) program.add_column(columns_[column].bounds, model_.cost[column]);
  for (const int row : bundle.rows) {
    const Interval left = left_by_fixed_columns(row);
    Constraint own{{}, left.lower, left.upper};
    own.terms.reserve(model_.rows[row]->terms.size());
    for (const auto& [column, coefficient] : model_.rows[row]->terms) {
      if (!is_fixed(column) && coefficient != 0) own.terms.push_back({columns_[column].own, coefficient});
    }
    program.add_row(std::move(own));
  }
  return program;
}

Basis LpParts::basis_of(const Bundle& bundle, const Basis& whole) const {
  const auto binds = [&](Source source) { return source.row >= 0 && whole[variable_of(source.row)] != Place::basic; };
  Basis basis;
  for (const int column : bundle.columns) {
    const Column& own = columns_[column];
    basis.push_back(binds(own.lower) ? Place::lower : binds(own.upper) ? Place::upper : whole[column]);
  }
  for (const int row : bundle.rows) basis.push_back(whole[variable_of(row)]);
  return basis;
}

/// A column at a bound that a row gave it is basic in the whole, and that row takes its reduced cost.
void LpParts::take_solution(const Bundle& bundle, const LpSolver& lp) {
  int own = 0;
  for (const int index : bundle.columns) {
    const Column& column = columns_[index];
    const double reduced_cost = lp.reduced_costs()[own];
    Place place = lp.basis()[own];
    if (place != Place::basic && column.bounds.lower == column.bounds.upper)
      place = reduced_cost < 0 ? Place::upper : Place::lower;
    const Source source = place == Place::lower ? column.lower : place == Place::upper ? column.upper : Source{};
    model_.value[index] = lp.values()[own++];
    model_.place[index] = source.row < 0 ? place : Place::basic;
    model_.reduced_cost[index] = source.row < 0 ? reduced_cost : 0;
    if (source.row < 0) continue;
    const bool is_at_lower = (place == Place::lower) == (source.coefficient > 0);
    model_.place[variable_of(source.row)] = is_at_lower ? Place::lower : Place::upper;
    model_.reduced_cost[variable_of(source.row)] = reduced_cost / source.coefficient;
  }
  for (const int row : bundle.rows) {
    model_.place[variable_of(row)] = lp.basis()[own];
    model_.reduced_cost[variable_of(row)] = lp.reduced_costs()[own++];
  }
  model_.iterations += lp.iterations();
}

/// Takes from the fixed columns' entries what the rows' entries make of them.
void LpParts::price_fixed_columns(std::vector<double>& prices) const {
  for (int row = 0; row < std::ssize(model_.rows); ++row) {
    const double price = prices[variable_of(row)];
    if (price == 0) continue;
    for (const auto& [column, coefficient] : model_.rows[row]->terms) {
      if (is_fixed(column)) prices[column] -= price * coefficient;
    }
  }
}

std::vector<double> LpParts::proof_from(const Bundle& bundle, std::span<const double> own) const {
  std::vector<double> weights(model_.variables());
  auto next = own.begin();
  for (const int column : bundle.columns) {
    const double weight = *next++;
    const Source source = weight > 0 ? columns_[column].lower : columns_[column].upper;
    if (source.row < 0) weights[column] = weight;
    if (source.row >= 0) weights[variable_of(source.row)] = weight / source.coefficient;
  }
  for (const int row : bundle.rows) weights[variable_of(row)] = *next++;
  price_fixed_columns(weights);
  return weights;
}

LpStatus LpParts::solve(const Stop& stop, bool is_warm, std::vector<double>& proof) {
  const Basis before = model_.place;
  for (int variable = 0; variable < model_.variables(); ++variable) {
    const bool is_column = variable < model_.columns();
    model_.place[variable] = is_column ? Place::lower : Place::basic;
    model_.reduced_cost[variable] = is_column ? model_.cost[variable] : 0;
    if (is_column && is_fixed(variable)) model_.value[variable] = model_.lower[variable];
  }
  bool is_unbounded = false;
  for (const Bundle& bundle : bundles_) {
    stop.check();
    LpSolver lp(program_of(bundle), stop);
    if (is_warm && !bundle.rows.empty()) lp.set_basis(basis_of(bundle, before));
    const LpStatus status = lp.solve();
    if (status == LpStatus::infeasible) {
      proof = proof_from(bundle, lp.infeasibility_proof());
      model_.place = before;
      return status;
    }
    is_unbounded |= status == LpStatus::unbounded;
    take_solution(bundle, lp);
  }
  price_fixed_columns(model_.reduced_cost);
  for (int row = 0; row < std::ssize(model_.rows); ++row) {
    const int variable = variable_of(row);
    double activity = 0;
    for (const auto& [column, coefficient] : model_.rows[row]->terms) activity += coefficient * model_.value[column];
    model_.value[variable] = model_.place[variable] == Place::lower   ? model_.lower[variable]
                             : model_.place[variable] == Place::upper ? model_.upper[variable]
                                                                      : activity;
  }
  model_.objective = std::inner_product(model_.cost.begin(), model_.cost.end(), model_.value.begin(), 0.0);
  return is_unbounded ? LpStatus::unbounded : LpStatus::optimal;
}

class PartwiseSimplex final : public Simplex {
 public:
  PartwiseSimplex(LpModel& model, SimplexMaker make_whole) : model_(model), make_whole_(std::move(make_whole)) {}

  void bounds_changed(int variable) override {
    ++changes_;
    if (whole_) whole_->bounds_changed(variable);
  }
  void costs_changed() override {
    changes_ += model_.variables();
    if (whole_) whole_->costs_changed();
  }
  void coefficient_changed(int row, Term term) override {
    ++changes_;
    if (whole_) whole_->coefficient_changed(row, term);
  }
  void basis_changed() override {
    is_warm_ = true;
    if (whole_) whole_->basis_changed();
  }
  void row_added() override {
    if (whole_) whole_->row_added();
  }
  void removing_rows(std::span<const int> rows) override {
    if (whole_) whole_->removing_rows(rows);
  }
  void save(std::unique_ptr<Memory>& memory) override { whole().save(memory); }
  void restore(const Memory* memory) override { whole().restore(memory); }
  bool express(std::span<const Term> form, std::span<double> slopes) override { return whole().express(form, slopes); }
  std::vector<double> infeasibility_proof() override { return proof_ ? *proof_ : whole().infeasibility_proof(); }

  std::optional<LpStatus> solve(const LpLimits& limits, const Stop& stop) override {
    proof_.reset();
    const bool was_warm = std::exchange(is_warm_, true);
    const bool has_changed_much = std::exchange(changes_, 0) >= threshold::split_rows;
    if (limits.iterations < INT_MAX || (was_warm && whole_ && !has_changed_much)) return whole().solve(limits, stop);
    LpParts parts(model_);
    // A large part would lose its factors, which a warm start of the whole keeps.
    if (parts.most_rows() > (was_warm ? threshold::bundle_variables : std::ssize(model_.rows) / 2)) {
      if (!was_warm && take_rolling_basis(model_, stop)) {
        whole().basis_changed();
        whole().costs_changed();  // Like a basis after new costs, it is feasible and not yet optimal.
      }
      return whole().solve(limits, stop);
    }
    const LpStatus status = parts.solve(stop, was_warm, proof_.emplace());
    if (whole_) whole_->basis_changed();
    return status == LpStatus::optimal && model_.objective > limits.cutoff ? LpStatus::cutoff : status;
  }

 private:
  Simplex& whole() {
    if (!whole_) whole_ = make_whole_(model_);
    return *whole_;
  }

  LpModel& model_;
  SimplexMaker make_whole_;
  std::unique_ptr<Simplex> whole_;            ///< Made when it is first needed.
  std::optional<std::vector<double>> proof_;  ///< Where the parts gave the last answer.
  long changes_ = 0;                          ///< Since the last solve.
  bool is_warm_ = false;
};

}  // namespace

std::unique_ptr<Simplex> make_partwise_simplex(LpModel& model, const Stop& stop, SimplexMaker whole) {
  if (std::ssize(model.rows) < threshold::split_rows || !stop.is_on(Switch::independent_parts)) return whole(model);
  return std::make_unique<PartwiseSimplex>(model, std::move(whole));
}

bool suits_partwise_simplex(LpModel& model, const Stop& stop) {
  if (std::ssize(model.rows) < threshold::split_rows || !stop.is_on(Switch::independent_parts)) return false;
  return LpParts(model).most_rows() <= std::ssize(model.rows) / 2 || is_banded(model);
}

}  // namespace mlv
