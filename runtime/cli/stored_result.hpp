#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/problem/problem.hpp"
#include "grammar/source.hpp"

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

/// Reads an "mlv-result/1" document, and ignores the fields that it does not know.
/// Throws DiagnosticError where the text is not such a document, repeats a key, or holds no point.
[[nodiscard]] StoredResult read_stored_result(const Source& source);

}  // namespace mlv
