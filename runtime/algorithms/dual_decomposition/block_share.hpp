#pragma once

#include "runtime/algorithms/dual_decomposition/block.hpp"
#include "runtime/second_stage/spread.hpp"

namespace mlv {

/// One process's blocks. A question calls one member of BlockSolver on each, and the answer lists what they give, in
/// order.
class BlockShare {
 public:
  struct Setup {
    std::shared_ptr<const std::vector<BlockProgram>> blocks;
  };
  struct Question {
    enum class Kind { least_cost, support, evaluate, decision, propose };
    Kind kind = Kind::least_cost;
    std::vector<double> tenders;  ///< A region's target, or where to evaluate.
    std::vector<Interval> box;
    std::vector<Restriction> restrictions;
    double slack = 0;
  };
  struct Answer {
    std::vector<double> values;  ///< Least costs, heights or optima.
    std::vector<Support::Kind> kinds;
    std::vector<double> numbers;  ///< The blocks' slopes or decisions, one after another.
    std::vector<Proposal> proposals;
    std::vector<int> proposers;  ///< For each proposal, its block's place among all.
  };

  BlockShare(Setup setup, Portion portion);

  [[nodiscard]] Answer answer(const Question& question);

 private:
  void for_each_block(const std::function<void(int)>& task) const;

  Setup setup_;
  Portion portion_;
  std::vector<std::unique_ptr<BlockSolver>> blocks_;
};

}  // namespace mlv
