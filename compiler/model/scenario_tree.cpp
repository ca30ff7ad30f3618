#include "compiler/model/scenario_tree.hpp"

#include <fmt/core.h>

#include "compiler/problem/risk.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {
namespace {

/// A graph of a few nodes can stand for more paths than any memory holds.
constexpr double max_unrolled_paths = 1e7;

}  // namespace

double count_paths(const GeneralModel& model) {
  std::vector<double> paths(model.nodes().size());
  for (auto node = std::ssize(paths) - 1; node >= 0; --node) {
    for (const OutcomeNode::Arc& arc : model.nodes()[node].successors) paths[node] += paths[arc.node];
    paths[node] = std::max(1.0, paths[node]);
  }
  return paths.front();
}

ScenarioTree::ScenarioTree(const GeneralModel& model) : model_(model), nodes_(1), begins_{0, 1} {
  if (const double paths = count_paths(model); paths > std::max<double>(max_unrolled_paths, model.nodes().size())) {
    throw DiagnosticError({.code = "unsupported-tree",
                           .message = fmt::format("the tree has {:.3g} paths, which are too many to list", paths),
                           .hint = "give the stages fewer outcomes",
                           .file = model.source()});
  }
  for (int stage = 1; stage < model.stages(); ++stage) {
    for (int parent = begin(stage); parent < begin(stage + 1); ++parent) {
      for (const auto& [outcome, probability] : model.nodes()[nodes_[parent].outcome].successors)
        nodes_.push_back({outcome, parent, probability, nodes_[parent].probability * probability});
    }
    begins_.push_back(static_cast<int>(nodes_.size()));
  }
  for (int path = 0; path < paths(); ++path) nodes_[leaf(path)].first_path = path;
  for (auto node = std::ssize(nodes_) - 1; node > 0; --node)
    nodes_[nodes_[node].parent].first_path = nodes_[node].first_path;
}

int ScenarioTree::node_on(int path, int stage) const {
  int node = leaf(path);
  while (node >= begin(stage + 1)) node = nodes_[node].parent;
  return node;
}

std::string ScenarioTree::name(int node) const {
  if (node == 0) return "";
  const auto& [outcome, parent, conditional_probability, probability, first_path] = nodes_[node];
  return parent == 0 ? model_.name(outcome) : name(parent) + "/" + model_.name(outcome);
}

/// Every measure here moves with a constant that is added to all costs, so whole costs serve as costs to go.
double ScenarioTree::risk_value(std::span<const double> costs) const {
  std::vector<double> values(leaf(0));
  values.insert(values.end(), costs.begin(), costs.end());
  for (auto end = std::ssize(nodes_); end > 1;) {
    const int parent = nodes_[end - 1].parent;
    std::vector<double> probabilities;
    for (const OutcomeNode::Arc& arc : model_.nodes()[nodes_[parent].outcome].successors)
      probabilities.push_back(arc.probability);
    end -= std::ssize(probabilities);
    values[parent] =
        mlv::risk_value(model_.risk(), probabilities, std::span(values).subspan(end, probabilities.size()));
  }
  return values.front();
}

}  // namespace mlv
