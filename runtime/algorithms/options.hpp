#pragma once

#include "runtime/engine/stop.hpp"
