#pragma once

#include <string>
#include <vector>

namespace mlv {

class Ranks;

/// The mlv command: takes the words after the program's name, prints, and gives the exit code.
[[nodiscard]] int run(const std::vector<std::string>& words, Ranks* ranks = nullptr);

/// Sets the allocator up for solving. A program calls it first.
void tune_allocator();

}  // namespace mlv
