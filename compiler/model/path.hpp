#pragma once

#include "compiler/model/scenario_tree.hpp"

namespace mlv {

/// A model's numbers on one path of its tree.
class Path {
 public:
  Path(const GeneralModel& model, const ScenarioTree& tree, int path);

  [[nodiscard]] const Objective& objective(int index) const { return objectives_[index]; }

  /// The two-stage problem, with one scenario, in which a block answers all other columns. Those are its first stage,
  /// in the model's order. It has the answering block's own rows and objective, and the rows and the objective of
  /// `leader`.
  [[nodiscard]] Problem view(const Block& leader, const Block& answering) const;

  /// Values for all columns, as a point of such a view.
  [[nodiscard]] static Point point_in_view(std::span<const double> values, const Block& answering);

 private:
  const GeneralModel& model_;
  Problem realised_;  ///< Only its variables and rows.
  std::vector<Objective> objectives_;
};

}  // namespace mlv
