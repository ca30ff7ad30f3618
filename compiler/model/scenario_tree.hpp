#pragma once

#include "compiler/model/general_model.hpp"

namespace mlv {

/// The tree that a model's outcome graph stands for, listed in full. A *path* leads from the root to a leaf, and is
/// what results call a scenario. The model must be valid, and outlive the tree.
class ScenarioTree {
 public:
  struct Node {
    int outcome = 0;  ///< In the graph.
    int parent = -1;
    double conditional_probability = 1;
    double probability = 1;
    int first_path = 0;  ///< The paths through a node are consecutive.
  };

  /// Throws DiagnosticError where the tree is too large to list.
  explicit ScenarioTree(const GeneralModel& model);

  /// Stage by stage, with the children of one parent side by side.
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
  /// The nodes of a stage are those from `begin(stage)` up to `begin(stage + 1)`.
  [[nodiscard]] int begin(int stage) const { return begins_[stage - 1]; }
  [[nodiscard]] int paths() const { return static_cast<int>(nodes_.size()) - begin(model_.stages()); }
  [[nodiscard]] int leaf(int path) const { return begin(model_.stages()) + path; }
  [[nodiscard]] int node_on(int path, int stage) const;
  /// The names of the outcomes that lead to a node, with "/" between them.
  [[nodiscard]] std::string name(int node) const;

  /// The nested risk of one cost for each path, of which the highest is the worst.
  [[nodiscard]] double risk_value(std::span<const double> costs) const;

 private:
  const GeneralModel& model_;
  std::vector<Node> nodes_;
  std::vector<int> begins_;
};

/// The number of paths, without listing them.
[[nodiscard]] double count_paths(const GeneralModel& model);

}  // namespace mlv
