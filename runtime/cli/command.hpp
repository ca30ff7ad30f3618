#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "compiler/formats/load.hpp"
#include "runtime/analysis/replications.hpp"
#include "runtime/cli/output_file.hpp"

namespace mlv {

/// What `value-function` is to sweep.
struct SweepArguments {
  std::string row;
  std::string variable;
  std::string scenario;
  std::optional<double> from;
  std::optional<double> to;
  std::vector<double> places;
};

/// The command line, once its values have been checked.
struct Arguments {
  ModelRequest model;
  SolveOptions solve;
  SamplingPlan sampling;
  SweepArguments sweep;
  std::string result_path;         ///< The result to verify, or to check a search against.
  std::vector<std::string> fixes;  ///< NAME=VALUE, or the path of a result.
  std::string start_path;
  std::string output_path;
  std::string format;  ///< What --to names.
  std::string report_path;
  std::vector<std::string> files;  ///< To lay out.
  bool only_checks = false;
  bool value_of_information = false;
  bool json = false;
  bool all = false;
  Stop clock;  ///< Runs from the start of the program.
};

struct Reply {
  Status status = Status::ok;
  std::string output;              ///< For standard output.
  bool omits_diagnostics = false;  ///< Even with --json, they must go to standard error.
};

/// Abandons a command whose errors are already among its diagnostics.
struct Reported : std::exception {};

/// A command adds its warnings and errors to the diagnostics. It may give up with DiagnosticError or Reported.
using Command = std::function<Reply(const Arguments&, Diagnostics&)>;

[[nodiscard]] Reply solve_command(const Arguments& arguments, Diagnostics& diagnostics);
[[nodiscard]] Reply check_command(const Arguments& arguments, Diagnostics& diagnostics);
[[nodiscard]] Reply compile_command(const Arguments& arguments, Diagnostics& diagnostics);
[[nodiscard]] Reply verify_command(const Arguments& arguments, Diagnostics& diagnostics);
[[nodiscard]] Reply evaluate_command(const Arguments& arguments, Diagnostics& diagnostics);
[[nodiscard]] Reply value_function_command(const Arguments& arguments, Diagnostics& diagnostics);
[[nodiscard]] Reply report_command(const Arguments& arguments, Diagnostics& diagnostics);
[[nodiscard]] Reply format_command(const Arguments& arguments, Diagnostics& diagnostics);

/// Throws Reported where the model has errors. Warns where it takes no notice of --samples.
[[nodiscard]] GeneralModel load_or_report(const ModelRequest& request, Diagnostics& diagnostics);

/// The file that -o names, if it names one. Throws DiagnosticError where that is an input, or cannot be written.
[[nodiscard]] std::optional<OutputFile> prepare_output(const Arguments& arguments, const GeneralModel& model);

/// The same for --report.
[[nodiscard]] std::optional<OutputFile> prepare_page(const Arguments& arguments, const GeneralModel& model);

/// The options for work that starts now: what is left of the time limit, and a flag that Ctrl-C sets.
[[nodiscard]] SolveOptions start_work(const Arguments& arguments);

/// Stores a result and its page unless it is a failure, and replies with its JSON or its summary.
[[nodiscard]] Reply deliver(const Arguments& arguments, const GeneralModel& model, Result result,
                            const std::optional<OutputFile>& file, Diagnostics& diagnostics,
                            const std::optional<OutputFile>& page = std::nullopt);

}  // namespace mlv
