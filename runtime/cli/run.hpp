#pragma once

#include <string>
#include <vector>

namespace mlv {

/// The mlv command: takes the words after the program's name, prints, and gives the exit code.
[[nodiscard]] int run(const std::vector<std::string>& words);

}  // namespace mlv
