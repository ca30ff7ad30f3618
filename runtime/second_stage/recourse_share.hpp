#pragma once

#include "runtime/second_stage/affine.hpp"
#include "runtime/second_stage/spread.hpp"
#include "runtime/second_stage/variable_bounds.hpp"

namespace mlv {

/// One process's scenarios of a RecourseLp. Those of a lane share one LP, so that a basis serves all for which it is
/// optimal.
class RecourseShare {
 public:
  struct Setup {
    std::shared_ptr<const Problem> problem;
    std::vector<Lane> clusters;  ///< Those in its range, by their places in the whole. None spans two lanes.
  };
  struct Question {
    std::vector<double> first_stage;
    bool is_direction = false;
    bool wants_decisions = false;
    bool has_small_steps = false;
  };
  struct Answer {
    std::vector<double> costs;
    std::vector<Affine> clusters;
    std::vector<Affine> scenarios;  ///< Only with tail measures.
    std::vector<std::vector<double>> decisions;
    std::vector<Affine> infeasible;
    bool unbounded = false;
    long pivots = 0;  ///< In all passes so far.
  };

  RecourseShare(Setup setup, Portion portion);
  RecourseShare(const RecourseShare&) = delete;
  RecourseShare& operator=(const RecourseShare&) = delete;
  ~RecourseShare();

  [[nodiscard]] Answer answer(const Question& question);

 private:
  class LaneSolver;
  struct Query;

  Setup setup_;
  Portion portion_;
  SecondStage core_;
  VariableBounds variable_bounds_;
  std::vector<double> least_duals_;
  std::vector<Lane> clusters_;
  std::vector<std::unique_ptr<LaneSolver>> lanes_;
};

}  // namespace mlv
