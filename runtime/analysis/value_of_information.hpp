#pragma once

#include "runtime/analysis/study.hpp"

namespace mlv {

/// Sets `result.information` for an optimal result of this problem. Both figures use the problem's own risk measure
/// and follower, and are as exact as the gap. A figure that is infinite or undefined stays empty, and a warning says
/// why. A limit or a fault of ours becomes the result's status. Does not throw.
void add_value_of_information(const Problem& problem, Result& result, const Study& study);

}  // namespace mlv
