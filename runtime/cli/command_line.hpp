#pragma once

#include <string>
#include <vector>

#include "runtime/cli/command.hpp"

namespace mlv {

/// Fills in the arguments from the words after the program's name, and gives the command that they ask for; help and
/// the version are commands too. Throws DiagnosticError with the code "usage".
[[nodiscard]] Command parse_command_line(const std::vector<std::string>& words, Arguments& arguments);

}  // namespace mlv
