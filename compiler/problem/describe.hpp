#pragma once

#include <string>

#include "compiler/problem/conditioning.hpp"

namespace mlv {

/// "constraint 'name'", or what else identifies the row.
[[nodiscard]] std::string describe(const Row& row);

/// A clause that names the place and the two variables.
[[nodiscard]] std::string describe(const Problem& problem, const Disparity& disparity);

/// The options that draw this sample, such as "--samples 100 --seed 7".
[[nodiscard]] std::string describe(Sample sample);

}  // namespace mlv
