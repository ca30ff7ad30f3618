#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "mlv/problem.hpp"

namespace mlv {

struct Recommendation {
  std::string_view algorithm;
  std::string reason;  ///< Completes "picked because ...".
};

/// What `auto` picks, by structure and size. Where no algorithm applies, it is the one whose refusal explains that
/// best.
[[nodiscard]] Recommendation recommend(const Problem& problem, const std::function<bool(std::string_view)>& applies);

}  // namespace mlv
