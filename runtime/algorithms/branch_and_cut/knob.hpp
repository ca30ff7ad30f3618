#pragma once
#include <cstdlib>
namespace mlv {
inline double knob(const char* name, double value) {
  const char* text = std::getenv(name);
  return text ? std::atof(text) : value;
}
}  // namespace mlv
