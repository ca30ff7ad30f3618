#include "runtime/cli/command.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <unistd.h>

#include "compiler/formats/file_names.hpp"
#include "compiler/model/scenario_tree.hpp"
#include "runtime/cli/interrupt.hpp"
#include "runtime/cli/option_values.hpp"
#include "runtime/cli/stored_page.hpp"
#include "runtime/cli/terminal.hpp"
#include "runtime/output/documents.hpp"
#include "runtime/output/status.hpp"
#include "runtime/output/summary.hpp"
#include "runtime/second_stage/ranks.hpp"

namespace mlv {
namespace {

void refuse_idle_data(const ModelRequest& request) {
  const CompileOptions& options = request.options;
  if (options.data.empty() && options.settings.empty()) return;
  if (split_file_name(request.path).extension == ".mlv") return;
  throw DiagnosticError({.code = "usage",
                         .message = fmt::format("{} gives values to a .mlv model, and '{}' is none",
                                                options.data.empty() ? "--set" : "--data", request.path),
                         .hint = "leave the option out, or give the .mlv model that declares the parameters"});
}

std::vector<std::string> inputs_of(const Arguments& arguments, const GeneralModel& model) {
  std::vector<std::string> inputs = arguments.fixes;
  inputs.insert(inputs.end(), {arguments.model.path, arguments.model.time_file, arguments.model.stoch_file,
                               arguments.model.aux_file, model.source(), arguments.result_path});
  inputs.insert(inputs.end(), model.data_files().begin(), model.data_files().end());
  return inputs;
}

}  // namespace

GeneralModel load_or_report(const ModelRequest& request, Diagnostics& diagnostics) {
  refuse_idle_data(request);
  std::optional<GeneralModel> model = load_model(request, diagnostics);
  if (!model) throw Reported();
  const Sample asked{request.options.samples, request.options.seed};
  if (asked.size > 0 && model->sample() != asked) {
    const bool is_certain = count_paths(*model) == 1 && !model->sample();
    diagnostics.push_back(
        {.severity = Severity::warning,
         .code = "nothing-to-sample",
         .message = is_certain ? "nothing in this model is random, so --samples draws nothing"
                               : "a compiled problem keeps the scenarios that it has, so --samples draws nothing",
         .hint = is_certain ? "leave --samples out" : "give the model that it was compiled from",
         .file = request.path});
  }
  return std::move(*model);
}

std::optional<OutputFile> prepare_output(const Arguments& arguments, const GeneralModel& model) {
  if (arguments.output_path.empty()) return std::nullopt;
  return OutputFile(arguments.output_path, inputs_of(arguments, model), arguments.format);
}

std::optional<OutputFile> prepare_page(const Arguments& arguments, const GeneralModel& model) {
  const std::string& path = arguments.report_path;
  if (path.empty()) return std::nullopt;
  if (!is_page_name(path))
    refuse_usage(fmt::format("--report writes a page, but the name '{}' does not end in .html", path),
                 "give it a name such as 'report.html'");
  const auto place_of = [](const std::string& name) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(name, ignored), ignored);
  };
  if (!arguments.output_path.empty() && place_of(path) == place_of(arguments.output_path))
    refuse_usage("--report and -o name the same file", "give the page and the result a name each");
  std::vector<std::string> inputs = inputs_of(arguments, model);
  inputs.push_back(arguments.start_path);
  return OutputFile(path, inputs);
}

SolveOptions start_work(const Arguments& arguments) {
  SolveOptions options = arguments.solve;
  options.time_limit = std::max(0.0, options.time_limit - arguments.clock.elapsed());
  options.interrupt = &catch_interrupts();
  return options;
}

Reply deliver(const Arguments& arguments, const GeneralModel& model, Result result,
              const std::optional<OutputFile>& file, Diagnostics& diagnostics, const std::optional<OutputFile>& page) {
  diagnostics.insert(diagnostics.end(), result.diagnostics.begin(), result.diagnostics.end());
  result.diagnostics = diagnostics;
  result.statistics.seconds = arguments.clock.elapsed();
  if (arguments.solve.ranks != nullptr) result.statistics.counts.merge(arguments.solve.ranks->counts());
  const bool failed = is_failure(result.status);
  const bool prints_json = arguments.json || (file && file->is_standard_output() && !failed);
  // Memory that ran out before the first point is no reason to lose an earlier result.
  const bool is_worth_keeping = !failed && (result.point || result.limit != Limit::memory);
  const bool stores = file && !file->is_standard_output() && is_worth_keeping;
  const std::string json = prints_json || stores || page ? result_json(model, result) : "";
  Reply reply{result.status};
  if (prints_json) {
    reply.output = json;
  } else if (!failed) {
    reply.output = summary_text(model, result, style_for(STDOUT_FILENO, arguments.all));
  }
  try {
    if (stores) file->write(json);
    if (page && is_worth_keeping) page->write(page_of({arguments.report_path, json}));
  } catch (const DiagnosticError& error) {
    // The work is not lost with the file: the reply still holds the point.
    diagnostics.push_back(error.diagnostic());
    result.diagnostics = diagnostics;
    result.limit.reset();
    reply.status = result.status = Status::error;
    if (prints_json) reply.output = result_json(model, result);
  }
  return reply;
}

}  // namespace mlv
