#pragma once

// mlv as a library. docs/library.md is its manual.

#include "mlv/legacy.hpp"
#include "mlv/model.hpp"

namespace mlv {

using legacy::compile;
using legacy::largest_source;
using legacy::Moments;
using legacy::read_source;
using legacy::Source;
using legacy::Stop;
using legacy::Stopped;
using legacy::student_t;

}  // namespace mlv
