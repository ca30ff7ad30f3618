#pragma once

#include "mlv/diagnostic.hpp"
