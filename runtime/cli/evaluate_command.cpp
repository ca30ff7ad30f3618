#include "runtime/analysis/evaluate.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/cli/fixes.hpp"
#include "runtime/cli/reading_watch.hpp"

namespace mlv {

Reply evaluate_command(const Arguments& arguments, Diagnostics& diagnostics) {
  const Fixes fixes = sort_fixes(arguments.fixes);
  const GeneralModel model = load_within_limits(arguments.model, arguments, diagnostics);
  const Problem& problem = model.two_stage_view();
  const std::vector<double> decision = first_decision(model, fixes, diagnostics);
  const std::optional<OutputFile> file = prepare_output(arguments, model);
  return deliver(arguments, model, evaluate(problem, decision, start_work(arguments)), file, diagnostics);
}

}  // namespace mlv
