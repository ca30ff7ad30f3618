#pragma once

#include <array>

#include <CglClique.hpp>
#include <CglFlowCover.hpp>
#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <CglMixedIntegerRounding2.hpp>

namespace mlv {

/// The cut generators of Cgl that we use. None of them reasons from the objective, so their cuts keep every point.
class Generators {
 public:
  Generators() {
    gomory_.setLimit(300);
    clique_.setStarCliqueReport(false);
    clique_.setRowCliqueReport(false);
  }

  [[nodiscard]] std::array<CglCutGenerator*, 5> all() {
    return {&gomory_, &cover_, &rounding_, &flow_cover_, &clique_};
  }

 private:
  CglGomory gomory_;
  CglKnapsackCover cover_;
  CglMixedIntegerRounding2 rounding_;
  CglFlowCover flow_cover_;
  CglClique clique_;
};

}  // namespace mlv
