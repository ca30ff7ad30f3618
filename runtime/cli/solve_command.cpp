#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "compiler/formats/model_sampler.hpp"
#include "compiler/lowering/data/unicode.hpp"
#include "runtime/analysis/explain/explain.hpp"
#include "runtime/analysis/model_warnings.hpp"
#include "runtime/analysis/solve.hpp"
#include "runtime/analysis/value_of_information.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/cli/quotation.hpp"
#include "runtime/cli/reading_watch.hpp"
#include "runtime/cli/terminal.hpp"
#include "runtime/output/status.hpp"
#include "runtime/output/summary.hpp"
#include "runtime/stored/stored_point.hpp"

namespace mlv {
namespace {

/// The values of a stored first decision, by name. The model may have gained and lost variables since.
std::vector<std::optional<double>> start_from(const Problem& problem, const std::string& path,
                                              Diagnostics& diagnostics) {
  std::unordered_map<std::string, double> stored;
  for (NamedValue& given : read_stored_result(read_source(path)).first_stage)
    stored.emplace(composed(std::move(given.name)), given.value);
  std::vector<std::optional<double>> values(problem.first_stage_size);
  long missing = 0;
  const long count = std::ssize(stored);
  for (int column = 0; column < problem.first_stage_size; ++column) {
    if (problem.variables[column].helper) continue;
    if (const auto found = stored.extract(composed(problem.variables[column].name))) values[column] = found.mapped();
    missing += values[column] ? 0 : 1;
  }
  if (missing > 0 && std::ssize(stored) == count) {
    throw DiagnosticError({.code = "result-mismatch",
                           .message = "the start has none of this model's first-stage variables",
                           .hint = "give --start a result of this model",
                           .file = path});
  }
  if (missing > 0 || !stored.empty()) {
    diagnostics.push_back({.severity = Severity::warning,
                           .code = "start-differs",
                           .message = fmt::format("the start lacks {} of the model's, and has {} that the model lacks",
                                                  count_text(missing, "variable"), stored.size()),
                           .file = path});
  }
  return values;
}

/// The warnings of likely mistakes that `check` gives. They are to follow the result's own diagnostics, whose first
/// says why there is no optimum.
Diagnostics take_likely_mistakes(const Problem& problem, Diagnostics& diagnostics) {
  const auto is_of_unused = [](const Diagnostic& one) { return one.code == "unused-name"; };
  Diagnostics mistakes;
  std::ranges::copy_if(diagnostics, std::back_inserter(mistakes), is_of_unused);
  std::erase_if(diagnostics, is_of_unused);
  std::ranges::move(warnings_about(problem), std::back_inserter(mistakes));
  return mistakes;
}

}  // namespace

Reply solve_command(const Arguments& arguments, Diagnostics& diagnostics) {
  ModelRequest request = arguments.model;
  request.options.warns_of_unused = true;
  const GeneralModel model = load_within_limits(request, arguments, diagnostics);
  const Problem& problem = model.two_stage_view();
  const Diagnostics mistakes = take_likely_mistakes(problem, diagnostics);
  const std::optional<OutputFile> file = prepare_output(arguments, model);
  const std::optional<OutputFile> page = prepare_page(arguments, model);
  std::optional<Point> known;
  if (const std::string& path = arguments.result_path; !path.empty()) {
    StoredResult stored = read_stored_result(read_source(path));
    known = stored_point(model, stored, path);
  }
  std::optional<std::vector<std::optional<double>>> start;
  if (!arguments.start_path.empty()) start = start_from(problem, arguments.start_path, diagnostics);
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
  options.start = std::move(start);
  Result result = solve(model, options);
  explain(problem, result, options);
  result.diagnostics.insert(result.diagnostics.end(), mistakes.begin(), mistakes.end());
  quote_source(arguments.model, problem, result.diagnostics);
  if (arguments.value_of_information) add_value_of_information(problem, result, study);
  if (arguments.sampling.replications > 1 && !is_failure(result.status)) {
    add_sampling(problem, result, sampler_of(arguments.model, problem), arguments.sampling, study);
  }
  if (problem.sample && result.status == Status::unbounded) {
    warn(result, "unbounded-sample", "this sample is unbounded, which does not prove that the model is",
         "draw more with --samples, or bound the variables");
  }
  display.clear();
  return deliver(arguments, model, std::move(result), file, diagnostics, page);
}

}  // namespace mlv
