#pragma once

#include "runtime/engine/highs/highs.hpp"
#include "runtime/engine/lp_solver.hpp"

namespace mlv::testing {

/// One method for each engine that the build has.
inline std::vector<Method> built_methods() {
  std::vector<Method> methods{Method::dense, Method::coin};
  if (has_highs()) methods.push_back(Method::highs);
  return methods;
}

}  // namespace mlv::testing
