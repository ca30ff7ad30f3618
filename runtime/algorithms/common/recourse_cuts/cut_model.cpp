#include "runtime/algorithms/common/recourse_cuts/cut_model.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/structure.hpp"
#include "runtime/engine/clean_cut.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// The cut  function <= 0, in the first stage's columns of a master.
Constraint nonpositive(const Affine& function, const LinearProgram& master) {
  constexpr double least_slope_scale = 0.1;  // Where all slopes have cancelled, none may set the scale.
  Constraint cut{.terms = sparse(function.slopes), .upper = -function.constant};
  clean_cut(cut, least_slope_scale, [&](int column) { return Interval{master.lower[column], master.upper[column]}; });
  return cut;
}

}  // namespace

CutModel::CutModel(const Problem& problem, const RecourseLp& recourse)
    : master_(first_stage_of(problem)), offset_(recourse.core().leader_constant), parts_(recourse.parts()) {
  std::copy_n(recourse.core().leader_cost.begin(), problem.first_stage_size, master_.cost.begin());
  for (int part = 0; part < recourse.parts(); ++part) master_.add_column({}, 1);
}

std::vector<Constraint> CutModel::highest_cuts(std::span<const double> first_stage, int count) const {
  std::vector<Constraint> cuts;
  for (const Constraint& cut : feasibility_cuts_) {
    if (count > 1 || !holds(cut.terms, {cut.lower, cut.upper}, first_stage, tolerance::convergence))
      cuts.push_back(cut);
  }
  for (int part = 0; part < std::ssize(parts_); ++part) {
    std::vector<std::pair<double, int>> ranked;
    for (int index = 0; const Affine& bound : parts_[part]) ranked.emplace_back(-bound.at(first_stage), index++);
    std::ranges::sort(ranked);
    ranked.resize(std::min<std::size_t>(ranked.size(), count));
    for (const auto& [value, index] : ranked) cuts.push_back(row_for(part, parts_[part][index]));
  }
  return cuts;
}

const Affine& CutModel::highest(int part, std::span<const double> first_stage) const {
  // Most of a large first stage is often at 0, which pays to know where there are many cuts.
  constexpr std::size_t many_cuts = 30;
  const bool has_many = parts_[part].size() >= many_cuts;
  const std::vector<Term> nonzeros = has_many ? sparse(first_stage.first(first_stage_size())) : std::vector<Term>();
  const bool is_sparse = has_many && 4 * std::ssize(nonzeros) < first_stage_size();
  const Affine* best = nullptr;
  double best_value = -infinity;
  for (const Affine& bound : parts_[part]) {
    const double value = is_sparse ? bound.constant + dot(nonzeros, bound.slopes) : bound.at(first_stage);
    if (best != nullptr && value <= best_value) continue;
    best = &bound;
    best_value = value;
  }
  return *best;
}

void CutModel::add(const Linearisation& found, std::span<const double> first_stage) {
  for (int part = 0; part < std::ssize(found.parts); ++part) {
    if (!parts_[part].empty() && !first_stage.empty()) {
      const double value = found.parts[part].at(first_stage);
      if (value <= highest(part, first_stage).at(first_stage) + tolerance::cancellation * std::abs(value)) continue;
    }
    parts_[part].push_back(found.parts[part]);
  }
  for (const Affine& excess : found.infeasible) {
    Constraint cut = nonpositive(excess, master_);
    const auto parallel = std::ranges::find(feasibility_cuts_, cut.terms, &Constraint::terms);
    if (parallel == feasibility_cuts_.end()) {
      feasibility_cuts_.push_back(std::move(cut));
    } else {
      parallel->upper = std::min(parallel->upper, cut.upper);
    }
  }
}

Affine CutModel::piece_at(std::span<const double> first_stage) const {
  Affine piece{offset_, {master_.cost.begin(), master_.cost.begin() + first_stage_size()}};
  for (int part = 0; part < std::ssize(parts_); ++part) {
    const Affine& bound = highest(part, first_stage);
    piece.constant += bound.constant;
    for (std::size_t column = 0; column < bound.slopes.size(); ++column) piece.slopes[column] += bound.slopes[column];
  }
  return piece;
}

Constraint CutModel::row_for(int part, const Affine& bound) const {
  Constraint cut = nonpositive(bound, master_);
  Constraint row{std::move(cut.terms), -cut.upper};
  for (Term& term : row.terms) term.coefficient = -term.coefficient;
  row.terms.push_back({first_stage_size() + part, 1});
  return row;
}

std::vector<Constraint> CutModel::broken_by(std::span<const double> point, double violation) const {
  std::vector<Constraint> broken;
  for (const Constraint& cut : feasibility_cuts_) {
    if (!holds(cut.terms, {cut.lower, cut.upper}, point, tolerance::convergence)) broken.push_back(cut);
  }
  for (int part = 0; has_parts() && part < std::ssize(parts_); ++part) {
    const Affine& bound = highest(part, point);
    const double estimate = point[first_stage_size() + part];
    if (bound.at(point) > estimate + tolerance::lp_noise + violation * std::abs(estimate))
      broken.push_back(row_for(part, bound));
  }
  return broken;
}

}  // namespace mlv
