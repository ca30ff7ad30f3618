#include "runtime/second_stage/primal_function.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/structure.hpp"
#include "runtime/engine/lp_solver.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

void keep_within(const Affine& form, Interval bounds, std::vector<Constraint>& domain) {
  for (const double sign : {1.0, -1.0}) {
    const double limit = sign > 0 ? bounds.upper : -bounds.lower;
    Constraint row{.terms = sparse(form.slopes), .upper = limit - sign * form.constant};
    for (Term& term : row.terms) term.coefficient *= sign;
    if (limit < infinity && !row.terms.empty()) domain.push_back(std::move(row));
  }
}

/// A quantity of the second stage, given its value at a first decision and its slopes along the non-basic rows. With
/// `own_row`, that row's first-stage terms are added.
Affine following(const SecondStage& stage, double value, std::span<const double> row_slopes,
                 std::span<const double> first_stage, int own_row = -1) {
  Affine form{0, std::vector<double>(stage.first_stage_size())};
  std::vector<double> largest(form.slopes.size());
  for (int row = 0; row < std::ssize(row_slopes); ++row) {
    const double weight = row == own_row ? 1 : -row_slopes[row];
    for (const auto& [column, coefficient] : stage.linking[row]) {
      form.slopes[column] += weight * coefficient;
      largest[column] =
          std::max(largest[column], std::abs(coefficient) * std::max(std::abs(weight), tolerance::least_scale));
    }
  }
  for (std::size_t column = 0; column < largest.size(); ++column) {
    if (std::abs(form.slopes[column]) < tolerance::lp_noise * largest[column]) form.slopes[column] = 0;
  }
  form.constant = value + (own_row < 0 ? 0 : dot(stage.linking[own_row], first_stage)) - form.at(first_stage);
  return form;
}

}  // namespace

PrimalPiece constant_piece(const SecondStage& stage, std::span<const double> decision) {
  const std::vector<double> flat(stage.first_stage_size());
  PrimalPiece piece{{dot(sparse(stage.program.cost), decision), flat}};
  for (std::size_t index = 0; index < stage.linking.size(); ++index) {
    const Constraint& row = stage.program.rows[index];
    Affine activity{dot(row.terms, decision), flat};
    for (const Term& term : stage.linking[index]) activity.slopes[term.column] = term.coefficient;
    keep_within(activity, {row.lower, row.upper}, piece.domain);
  }
  return piece;
}

std::optional<PrimalPiece> restriction_piece(const SecondStage& stage, std::span<const double> decision,
                                             std::span<const double> first_stage, const Stop& stop) {
  const LinearProgram& own = stage.program;
  if (std::ranges::count(own.integer, 0) == 0) return std::nullopt;
  LpSolver lp(own, stop);
  for (int column = 0; column < lp.columns(); ++column) {
    if (own.integer[column] != 0) lp.set_bounds(column, {decision[column], decision[column]});
  }
  for (int row = 0; row < lp.rows(); ++row) lp.set_bounds(lp.columns() + row, stage.row_bounds(row, first_stage));
  if (lp.solve() != LpStatus::optimal) return std::nullopt;
  PrimalPiece piece{following(stage, lp.objective(), lp.reduced_costs().subspan(lp.columns()), first_stage)};
  std::vector<double> slopes(lp.variables());
  for (int variable = 0; variable < lp.variables(); ++variable) {
    const int row = variable - lp.columns();
    if (lp.basis()[variable] != Place::basic) continue;
    const Term alone{variable, 1};
    if (!lp.express(row < 0 ? std::span(&alone, 1) : lp.terms(row), slopes)) return std::nullopt;
    const Affine form = following(stage, lp.values()[variable], std::span(slopes).subspan(lp.columns()), first_stage,
                                  std::max(row, -1));
    keep_within(form, row < 0 ? lp.bounds(variable) : Interval{own.rows[row].lower, own.rows[row].upper}, piece.domain);
  }
  return piece;
}

}  // namespace mlv
