#include "runtime/analysis/evaluate.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/cli/fixes.hpp"

namespace mlv {

Reply evaluate_command(const Arguments& arguments, Diagnostics& diagnostics) {
  const Fixes fixes = sort_fixes(arguments.fixes);
  const Problem problem = load_problem(arguments.model, diagnostics);
  const std::vector<double> decision = first_decision(problem, fixes, diagnostics);
  const std::optional<OutputFile> file = prepare_output(arguments, problem);
  return deliver(arguments, problem, evaluate(problem, decision, start_work(arguments)), file, diagnostics);
}

}  // namespace mlv
