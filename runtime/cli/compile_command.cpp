#include "compiler/formats/flat/write_flat.hpp"
#include "compiler/formats/problem_json.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/output/documents.hpp"

namespace mlv {

Reply compile_command(const Arguments& arguments, Diagnostics& diagnostics) {
  const Problem problem = load_problem(arguments.model, diagnostics);
  const std::optional<OutputFile> file = prepare_output(arguments, problem);
  std::string text = arguments.format == "mps"  ? write_mps(problem, diagnostics)
                     : arguments.format == "lp" ? write_lp(problem)
                                                : write_problem_json(problem);
  if (!file || file->is_standard_output()) return {.output = std::move(text), .omits_diagnostics = true};
  file->write(text);
  return {Status::ok, arguments.json ? note_json("output", arguments.output_path, diagnostics) : ""};
}

}  // namespace mlv
