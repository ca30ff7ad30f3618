#pragma once

#include "compiler/model/scenario_tree.hpp"

namespace mlv {

/// A point, read by node and block. A Point has the first block's values, and for each path those of all later blocks.
/// The model and the point must outlive it.
class Solution {
 public:
  Solution(const GeneralModel& model, const Point& point) : model_(model), tree_(model), point_(point) {}

  [[nodiscard]] const GeneralModel& model() const { return model_; }
  [[nodiscard]] const ScenarioTree& tree() const { return tree_; }
  [[nodiscard]] const Point& point() const { return point_; }

  /// Whether the point has the model's variables and paths. The functions below need that.
  [[nodiscard]] bool fits() const;
  [[nodiscard]] std::span<const double> on_path(int path, const Block& block) const;
  /// The node is of the block's stage. In a verified point, all paths through it agree on these.
  [[nodiscard]] std::span<const double> at(int node, const Block& block) const {
    return on_path(tree_.nodes()[node].first_path, block);
  }
  /// Of all columns.
  [[nodiscard]] std::vector<double> on_path(int path) const;

 private:
  const GeneralModel& model_;
  ScenarioTree tree_;
  const Point& point_;
};

}  // namespace mlv
