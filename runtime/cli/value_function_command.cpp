#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <unistd.h>

#include "compiler/formats/file_names.hpp"
#include "compiler/lowering/data/unicode.hpp"
#include "compiler/problem/helpers.hpp"
#include "compiler/problem/names.hpp"
#include "compiler/problem/structure.hpp"
#include "grammar/suggest.hpp"
#include "runtime/analysis/outcome.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/cli/fixes.hpp"
#include "runtime/cli/reading_watch.hpp"
#include "runtime/cli/stored_page.hpp"
#include "runtime/cli/terminal.hpp"
#include "runtime/output/functions.hpp"

namespace mlv {
namespace {

[[noreturn]] void refuse_sweep(const char* code, std::string message, std::string hint) {
  throw DiagnosticError({.code = code, .message = std::move(message), .hint = std::move(hint)});
}

/// The place of a row or a scenario by its name.
template <typename Named>
int index_of(const std::vector<Named>& all, const std::string& name, const char* kind, const char* code) {
  for (const std::string& spelling : {name, result_spelling(name)}) {
    auto found = std::ranges::find(all, spelling, &Named::name);
    if (found == all.end())
      found = std::ranges::find_if(all, [&](const Named& one) { return same_text(one.name, spelling); });
    if (found != all.end()) return static_cast<int>(found - all.begin());
  }
  std::vector<std::string> names;
  for (const Named& one : all) {
    if (!one.name.empty()) names.push_back(one.name);
  }
  const auto indexed = std::ranges::find(names, name, [](const std::string& one) { return split_name(one).base; });
  const std::optional<std::string> guess = indexed != names.end() ? *indexed : closest(name, names);
  refuse_sweep(code, fmt::format("the model has no {} '{}'", kind, name),
               guess           ? fmt::format("did you mean '{}'?", *guess)
               : names.empty() ? "name one, as in 'constraint demand: ...'"
                               : fmt::format("write a name as results show it, such as '{}'", names.back()));
}

Interval range_for(const Problem& problem, const SweepArguments& given, int column) {
  const Variable variable = column < 0 ? Variable{} : problem.variables[column];
  const Interval range{given.from.value_or(variable.lower), given.to.value_or(variable.upper)};
  if (std::isinf(range.lower) || std::isinf(range.upper))
    refuse_sweep("usage", fmt::format("{} is needed", std::isinf(range.lower) ? "--from" : "--to"),
                 "give the range, as in '--from 0 --to 10'");
  if (range.lower > range.upper)
    refuse_sweep("usage", fmt::format("the range from {} to {} is empty", range.lower, range.upper),
                 "give --from the lower end");
  return range;
}

SweepRequest request_for(const GeneralModel& model, const SweepArguments& given, const Fixes& fixes,
                         Diagnostics& diagnostics) {
  const Problem& problem = model.two_stage_view();
  if (problem.second_stage_size() == 0)
    refuse_sweep("no-second-stage", "this model has no second stage", "add a follower or a stage 2");
  SweepRequest request{.places = given.places};
  if (!given.row.empty()) request.line.row = index_of(problem.rows, given.row, "constraint", "unknown-constraint");
  if (!given.variable.empty())
    request.line.column = static_cast<int>(StageValues(model, Stage::first).column_of(given.variable, ""));
  if (request.line.column >= 0 && is_factor(problem, request.line.column)) {
    refuse_sweep("unsupported-product",
                 fmt::format("--var cannot sweep '{}': it is a factor of a product, a condition or an argument of a "
                             "function, so it moves more than right-hand sides",
                             problem.variables[request.line.column].name),
                 "try its values one by one with 'mlv evaluate --fix', or fix it and sweep a constraint with --row");
  }
  if (!given.scenario.empty())
    request.scenario = index_of(problem.scenarios, given.scenario, "scenario", "unknown-scenario");
  request.range = range_for(problem, given, request.line.column);
  // A warning is due only for the variables that move the other rows.
  Problem others = problem;
  if (request.line.row >= 0) others.rows[request.line.row].terms.clear();
  const std::vector<int> linking = structure_of(others).linking_variables;
  const std::vector<int> factors = declared_structure(others).linking_variables;
  std::vector<int> idle;
  for (int column = 0; column < problem.first_stage_size; ++column) {
    const bool matters = std::ranges::binary_search(linking, column) || std::ranges::binary_search(factors, column);
    if (column == request.line.column || !matters) idle.push_back(column);
  }
  request.line.first_stage = first_decision(model, fixes, diagnostics, idle);
  return request;
}

}  // namespace

Reply value_function_command(const Arguments& arguments, Diagnostics& diagnostics) {
  if (arguments.sweep.row.empty() == arguments.sweep.variable.empty())
    refuse_sweep("usage", "value-function takes either --row or --var",
                 "name a second-stage constraint with --row, or a first-stage variable with --var");
  const Fixes fixes = sort_fixes(arguments.fixes);
  const GeneralModel model = load_within_limits(arguments.model, arguments, diagnostics);
  const Problem& problem = model.two_stage_view();
  const SweepRequest request = request_for(model, arguments.sweep, fixes, diagnostics);
  const std::optional<OutputFile> file = prepare_output(arguments, model);
  const SolveOptions options = start_work(arguments);
  Functions functions;
  Result outcome{.status = Status::ok};
  catching(outcome, [&] { functions = sweep(problem, request, start_clock(options), options.threads); });
  if (outcome.status != Status::ok) return deliver(arguments, {}, std::move(outcome), std::nullopt, diagnostics);
  const std::string json = functions_json(model, request, functions, diagnostics);
  if (file) {
    std::string content = json;
    if (is_page_name(arguments.output_path)) content = page_of({arguments.output_path, json});
    if (split_file_name(arguments.output_path).extension == ".svg")
      content = plots_svg(functions_plots(sweep_names(problem, request), functions));
    if (file->is_standard_output()) return {Status::ok, std::move(content)};
    file->write(content);
  }
  return {Status::ok,
          arguments.json ? json : functions_text(problem, request, functions, style_for(STDOUT_FILENO, arguments.all))};
}

}  // namespace mlv
