#pragma once

#include <CLI/CLI.hpp>

#include "runtime/cli/command.hpp"

// The options of each command. Parsing puts their values into the arguments.

namespace mlv {

void add_solve_options(CLI::App& app, Arguments& arguments);
void add_check_options(CLI::App& app, Arguments& arguments);
void add_compile_options(CLI::App& app, Arguments& arguments);
void add_verify_options(CLI::App& app, Arguments& arguments);
void add_evaluate_options(CLI::App& app, Arguments& arguments);
void add_value_function_options(CLI::App& app, Arguments& arguments);
void add_report_options(CLI::App& app, Arguments& arguments);
void add_format_options(CLI::App& app, Arguments& arguments);

}  // namespace mlv
