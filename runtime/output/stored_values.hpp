#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mlv/problem.hpp"

namespace mlv {

struct NamedValue {
  std::string name;
  double value = 0;
};

struct StoredScenario {
  std::string name;
  std::optional<double> probability;
  std::optional<double> objective;
  std::optional<double> follower_objective;
  std::vector<NamedValue> second_stage;
};

/// What a result file claims. Nothing here has been compared with a model.
struct StoredResult {
  std::optional<double> objective;
  std::optional<double> bound;
  std::optional<Sample> sample;
  std::vector<NamedValue> first_stage;
  std::vector<StoredScenario> scenarios;
};

}  // namespace mlv
