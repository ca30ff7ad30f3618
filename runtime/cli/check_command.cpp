#include <algorithm>
#include <tuple>

#include <unistd.h>

#include "runtime/algorithms/registry.hpp"
#include "runtime/analysis/model_warnings.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/cli/quotation.hpp"
#include "runtime/cli/terminal.hpp"
#include "runtime/output/documents.hpp"
#include "runtime/output/summary.hpp"

namespace mlv {
namespace {

/// Warns of the reason that `mlv solve` would give for refusing the problem.
void warn_of_refusal(const Problem& problem, Diagnostics& diagnostics) {
  try {
    std::ignore = choose_algorithm(problem, "auto");
  } catch (const DiagnosticError& refusal) {
    diagnostics.emplace_back(refusal.diagnostic()).severity = Severity::warning;
  }
}

}  // namespace

Reply check_command(const Arguments& arguments, Diagnostics& diagnostics) {
  ModelRequest request = arguments.model;
  request.options.warns_of_unused = true;
  const GeneralModel model = load_or_report(request, diagnostics);
  const Problem& problem = model.two_stage_view();
  const std::vector<std::string> names = algorithms_for(problem);
  if (names.empty()) warn_of_refusal(problem, diagnostics);
  std::ranges::move(warnings_about(problem), std::back_inserter(diagnostics));
  quote_source(arguments.model, problem, diagnostics);
  return {Status::ok, arguments.json ? check_json(problem, names, diagnostics)
                                     : check_text(model, names, style_for(STDOUT_FILENO, arguments.all))};
}

}  // namespace mlv
