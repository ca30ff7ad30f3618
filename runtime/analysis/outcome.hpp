#pragma once

#include <functional>

#include "runtime/analysis/verify.hpp"

namespace mlv {

/// Runs a piece of work that fills in a result, and turns whatever it throws into that result's status.
void catching(Result& result, const std::function<void()>& work);

/// Removes the last digits' noise from continuous values that are all but whole or all but at a bound.
void tidy(const Problem& problem, Point& point);

/// Puts a point into the result with what its verification found. A fault there is ours, and becomes the status.
void record(Result& result, Point point, Verification verification);

}  // namespace mlv
