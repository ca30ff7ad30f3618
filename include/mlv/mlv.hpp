#pragma once

// mlv as a library. docs/library.md is its manual.

#include "mlv/legacy.hpp"
#include "mlv/model.hpp"
