#pragma once

#include "runtime/second_stage/recourse_lp.hpp"

namespace mlv {

/// Every cut found so far: a convex, piecewise linear model that lies below the objective.
///
/// A master LP over it has the first stage's columns, then one for each part of the objective. It holds only the cuts
/// that matter at the moment, and asks here for the others.
class CutModel {
 public:
  CutModel(const Problem& problem, const RecourseLp& recourse);

  /// The master without cuts.
  [[nodiscard]] const LinearProgram& master() const { return master_; }
  [[nodiscard]] double offset() const { return offset_; }
  [[nodiscard]] int first_stage_size() const { return master_.columns() - static_cast<int>(parts_.size()); }
  [[nodiscard]] bool has_parts() const { return !parts_.front().empty(); }
  /// Each row must hold for all scenarios to be feasible.
  [[nodiscard]] const std::vector<Constraint>& feasibility_cuts() const { return feasibility_cuts_; }

  /// Takes in the cuts that are new. For those from a point, give the point.
  void add(const Linearisation& found, std::span<const double> first_stage = {});

  /// The piece of the whole model that is highest at a first decision. Needs `has_parts`.
  [[nodiscard]] Affine piece_at(std::span<const double> first_stage) const;

  /// The cuts that a point of the master breaks: the highest of each part, and feasibility cuts.
  [[nodiscard]] std::vector<Constraint> broken_by(std::span<const double> point,
                                                  double violation = tolerance::convergence) const;
  /// The highest cuts of each part at a first decision, so many of each. Together they give a master a bound.
  [[nodiscard]] std::vector<Constraint> highest_cuts(std::span<const double> first_stage, int count = 1) const;

  /// The master's row for a lower bound on one part.
  [[nodiscard]] Constraint row_for(int part, const Affine& bound) const;

 private:
  [[nodiscard]] const Affine& highest(int part, std::span<const double> first_stage) const;

  LinearProgram master_;
  double offset_;
  std::vector<std::vector<Affine>> parts_;
  std::vector<Constraint> feasibility_cuts_;
};

}  // namespace mlv
