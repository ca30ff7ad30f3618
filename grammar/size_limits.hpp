#pragma once

#include "mlv/compile_options.hpp"
