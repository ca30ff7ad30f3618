#pragma once

#include "compiler/formats/load.hpp"

namespace mlv {

/// A Sampler that reads the model again for each sample. Its warnings were given with the first.
struct ModelSampler {
  ModelRequest request;
  /// Of the first sample, which every other must match.
  std::vector<Variable> first_stage;
  int size = 0;

  [[nodiscard]] Problem operator()(Sample sample) const;
};

/// For the model that gave this problem. Samples must agree in the user's variables, and may differ in their helpers.
[[nodiscard]] ModelSampler sampler_of(const ModelRequest& request, const Problem& problem);

}  // namespace mlv
