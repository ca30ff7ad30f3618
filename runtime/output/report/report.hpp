#pragma once

#include <span>
#include <string>

#include "mlv/result.hpp"
#include "runtime/output/model_facts.hpp"
#include "runtime/output/plot.hpp"
#include "runtime/output/stored_values.hpp"

// Pages for people. Each is one HTML file without scripts, which loads nothing.

namespace mlv {

/// All that a result file says.
struct Report {
  Result result;  ///< Without the point, which is in `values`.
  StoredResult values;
  std::optional<ModelFacts> model;  ///< A result need not have them.

  [[nodiscard]] bool has_follower() const { return model && model->has_follower; }
};

/// Its size has a limit, however many scenarios and variables there are.
[[nodiscard]] std::string result_page(const Report& report);

[[nodiscard]] std::string functions_page(std::span<const Plot> plots, const std::optional<ModelFacts>& model);

}  // namespace mlv
