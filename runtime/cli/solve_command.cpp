#include "runtime/analysis/solve.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/cli/terminal.hpp"

namespace mlv {

Reply solve_command(const Arguments& arguments, Diagnostics& diagnostics) {
  const Problem problem = load_problem(arguments.model, diagnostics);
  const std::optional<OutputFile> file = prepare_output(arguments, problem);
  SolveOptions options = start_work(arguments);
  ProgressDisplay display;
  options.on_progress = [&](Progress progress) {
    progress.seconds = arguments.clock.elapsed();
    display.show(progress);
  };
  Result result = solve(problem, options);
  display.clear();
  return deliver(arguments, problem, std::move(result), file, diagnostics);
}

}  // namespace mlv
