#pragma once

#include "mlv/problem.hpp"
