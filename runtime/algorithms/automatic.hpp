#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mlv/diagnostic.hpp"
#include "mlv/problem.hpp"

namespace mlv {

struct Recommendation {
  /// As Rival in registry.hpp.
  struct Alternative {
    std::string_view algorithm;
    double least_work = 0;
    double least_bytes = 0;
  };
  std::string_view algorithm;
  std::string reason;  ///< Completes "picked because ...".
  std::vector<Alternative> rivals;
};

/// Why the algorithm of a name cannot take the problem, if it cannot.
using RefusalOf = std::function<std::optional<Diagnostic>(std::string_view)>;

/// What `auto` starts with, by structure and size. Where no algorithm applies, it is the one whose refusal explains
/// that best.
[[nodiscard]] Recommendation recommend(const Problem& problem, const RefusalOf& refusal_of);

}  // namespace mlv
