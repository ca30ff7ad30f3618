#pragma once

#include "mlv/result.hpp"
#include "runtime/analysis/feasibility.hpp"
#include "runtime/second_stage/spread.hpp"

namespace mlv {

/// Checks the second decisions of one process's scenarios.
class VerificationShare {
 public:
  struct Setup {
    std::shared_ptr<const Problem> problem;
    std::shared_ptr<const Point> point;
    Strictness strictness;
  };
  struct Question {};
  struct Answer {
    Diagnostics faults;
    std::vector<ScenarioCost> costs;
  };

  VerificationShare(Setup setup, Portion portion) : setup_(std::move(setup)), portion_(std::move(portion)) {}

  [[nodiscard]] Answer answer(const Question& question) const;

 private:
  Setup setup_;
  Portion portion_;
};

}  // namespace mlv
