#include <algorithm>

#include <fmt/core.h>

#include "runtime/analysis/solve.hpp"
#include "runtime/analysis/value_of_information.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/cli/stored_point.hpp"
#include "runtime/cli/terminal.hpp"
#include "runtime/output/status.hpp"
#include "runtime/output/summary.hpp"

namespace mlv {
namespace {

/// Reads the model again for another sample. Its warnings were given with the first.
Problem draw_again(ModelRequest request, const Problem& first, Sample sample) {
  request.options.samples = sample.size;
  request.options.seed = sample.seed;
  Diagnostics diagnostics;
  std::optional<Problem> drawn = load_model(request, diagnostics);
  if (!drawn) {
    Diagnostic error = *std::ranges::find(diagnostics, Severity::error, &Diagnostic::severity);
    error.message += fmt::format(" (with {})", options_text(sample));
    throw DiagnosticError(std::move(error));
  }
  const auto first_stage = [](const Problem& problem) {
    return std::span(problem.variables).first(problem.first_stage_size);
  };
  if (drawn->sample != sample || drawn->size() != first.size() ||
      !std::ranges::equal(first_stage(*drawn), first_stage(first))) {
    throw DiagnosticError({.code = "cannot-resample",
                           .message = "reading the model again does not give another sample of it",
                           .hint = "--replications needs the model itself, not a compiled sample, and its files must "
                                   "stay as they are until the solve ends",
                           .file = request.path});
  }
  return std::move(*drawn);
}

}  // namespace

Reply solve_command(const Arguments& arguments, Diagnostics& diagnostics) {
  const Problem problem = load_problem(arguments.model, diagnostics);
  const std::optional<OutputFile> file = prepare_output(arguments, problem);
  std::optional<Point> known;
  if (const std::string& path = arguments.result_path; !path.empty()) {
    StoredResult stored = read_stored_result(read_source(path));
    known = stored_point(problem, stored, path);
  }
  SolveOptions options = start_work(arguments);
  ProgressDisplay display;
  options.on_progress = [&](Progress progress) {
    progress.seconds = arguments.clock.elapsed();
    display.show(progress.seconds, progress_text(progress));
  };
  const Study study(options, [&](const Tally& tally) {
    const double seconds = arguments.clock.elapsed();
    display.show(seconds, progress_text(seconds, tally));
  });
  options.known_point = std::move(known);  // The study's problems are other ones.
  Result result = solve(problem, options);
  if (arguments.value_of_information) add_value_of_information(problem, result, study);
  if (arguments.sampling.replications > 1 && !is_failure(result.status)) {
    const auto sampler = [&](Sample sample) { return draw_again(arguments.model, problem, sample); };
    add_sampling(problem, result, sampler, arguments.sampling, study);
  }
  if (problem.sample && result.status == Status::unbounded) {
    warn(result, "unbounded-sample", "this sample is unbounded, which does not prove that the model is",
         "draw more with --samples, or bound the variables");
  }
  display.clear();
  return deliver(arguments, problem, std::move(result), file, diagnostics);
}

}  // namespace mlv
