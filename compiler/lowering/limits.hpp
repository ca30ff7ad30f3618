#pragma once

#include "mlv/compile_options.hpp"

/// The default limits, for readers that are given no options.
namespace mlv::lowering {

inline constexpr long max_elements = SizeLimits{}.elements;
inline constexpr long max_numbers = SizeLimits{}.numbers;

}  // namespace mlv::lowering
