#pragma once

#include "runtime/search/node.hpp"

namespace mlv {

/// Takes nodes from the frontier and dives from each, with an LP of its own.
class Worker {
 public:
  Worker(int index, const Relaxation& relaxation, Plugin& plugin, Frontier& frontier, Run& run);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  /// Works until the frontier has no more. Returns whether the plugin proved the problem unbounded.
  bool work();

 private:
  void move_to(const OpenNode& open);
  [[nodiscard]] Verdict solve_node(const OpenNode& open);
  void learn(const OpenNode& open, LpStatus status);
  void fix_by_reduced_costs();
  [[nodiscard]] std::shared_ptr<const Inheritance> bequeath();
  [[nodiscard]] std::optional<OpenNode> hand_on_children();

  int index_;
  Plugin& plugin_;
  Frontier& frontier_;
  Run& run_;
  Node node_;
  std::shared_ptr<Trail> trail_;
  std::vector<Interval> trailed_;  ///< The bounds that trail_ gives.
};

}  // namespace mlv
