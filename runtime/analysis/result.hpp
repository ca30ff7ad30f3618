#pragma once

#include "runtime/analysis/statistics.hpp"
#include "runtime/engine/stop.hpp"
