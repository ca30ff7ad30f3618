#pragma once

#include "runtime/engine/branching.hpp"
#include "runtime/engine/mip/branch_and_cut.hpp"

namespace mlv::mip {

/// The tree of a BranchAndCut, whose LP stands at the root's optimum. It takes the node with the best bound, and
/// plunges from there while the bounds stay near the best.
class MilpTree {
 public:
  explicit MilpTree(BranchAndCut& root);

  /// As BranchAndCut::search_tree.
  [[nodiscard]] bool search(double most_effort);

 private:
  struct Node {
    double bound = -infinity;       ///< Its parent's optimum.
    std::vector<BoundChange> path;  ///< The branches from the root on.
    Split split;                    ///< The last of them.
    bool up = false;
    std::shared_ptr<const Basis> basis;  ///< Its parent's, where the LP is sparse.
  };

  [[nodiscard]] double open_bound() const;
  [[nodiscard]] Node next_node();
  [[nodiscard]] bool enter(const Node& node);
  [[nodiscard]] bool tighten_root();
  void solve(const Node& node);
  [[nodiscard]] bool settle_integral();
  [[nodiscard]] bool fix_by_reduced_costs();
  void branch(const Node& node);
  void try_heuristics();

  BranchAndCut& root_;
  LpSolver& lp_;
  Propagator& propagator_;
  Brancher brancher_;
  std::vector<Node> heap_;
  std::vector<Node> plunge_;  ///< The open nodes of the present plunge, the next one last.
  long plunge_nodes_ = 0;

  std::vector<BoundChange> path_;   ///< The branches that the propagator holds.
  std::vector<std::size_t> marks_;  ///< The length of its trail before each.
  double root_objective_;
  std::vector<double> root_point_;
  std::vector<double> root_reduced_costs_;
  double root_cutoff_ = infinity;  ///< That the root's bounds were last tightened for.

  std::shared_ptr<const Basis> last_basis_;  ///< Set while the LP stands at the node that it was taken from.
  std::vector<int> fractional_;
  long next_heuristic_node_ = 0;
  long heuristic_effort_ = 0;
  bool is_in_doubt_ = false;
};

}  // namespace mlv::mip
