#pragma once

#include <string>

#include "mlv/problem.hpp"

namespace mlv {

/// What a result says of its model.
struct ModelFacts {
  std::string file;
  bool has_follower = false;
  Sense sense = Sense::minimize;
  std::string objective_name;
  long scenarios = 1;
  Risk risk;
};

}  // namespace mlv
