#pragma once

#include <deque>

#include "runtime/second_stage/reaction.hpp"
#include "runtime/second_stage/spread.hpp"

namespace mlv {

/// One process's scenarios of a ReactionSubproblem.
class ReactionShare {
 public:
  struct Setup {
    std::shared_ptr<const Problem> problem;
  };
  struct Question {
    std::vector<double> first_stage;
    std::vector<double> lower_bounds;  ///< On its scenarios' costs; may be empty.
    std::vector<double> weights;
    double allowance = infinity;  ///< It pauses once the weighted excess over those bounds is greater.
    bool resumes = false;         ///< Goes on from the pause, with the rest of the question as it was.
  };
  struct Answer {
    double excess = 0;
    bool is_paused = false;
    int hopeless = -1;                                     ///< The first scenario that rules the decision out.
    int unbounded = -1;                                    ///< The first whose cost falls without end.
    Reaction::Outcome outcome = Reaction::Outcome::found;  ///< Of the hopeless one.
    std::vector<double> costs;  ///< Only in the answer that ends a pass, as are the decisions.
    std::vector<std::vector<double>> decisions;
  };

  ReactionShare(Setup setup, Portion portion);

  [[nodiscard]] Answer answer(const Question& question);

 private:
  Setup setup_;
  Portion portion_;
  SecondStage core_;
  std::deque<ReactionFunction> reactions_of_lanes_;
  Question question_;
  std::vector<Lane> left_;  ///< Of each lane.
  std::vector<Reaction> reactions_;
  std::atomic<double> excess_ = 0;
};

}  // namespace mlv
