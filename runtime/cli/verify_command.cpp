
#include <unistd.h>

#include "runtime/cli/command.hpp"
#include "runtime/cli/reading_watch.hpp"
#include "runtime/cli/terminal.hpp"
#include "runtime/output/documents.hpp"
#include "runtime/output/summary.hpp"
#include "runtime/stored/claims.hpp"
#include "runtime/stored/stored_point.hpp"

namespace mlv {

Reply verify_command(const Arguments& arguments, Diagnostics& diagnostics) {
  const std::string& file = arguments.result_path;
  StoredResult stored = read_stored_result(read_source(file));
  ModelRequest request = arguments.model;
  if (stored.sample && request.options.samples == 0) {
    request.options.samples = stored.sample->size;
    request.options.seed = stored.sample->seed;
  }
  const GeneralModel model = load_within_limits(request, arguments, diagnostics);
  Point point = stored_point(model, stored, file);
  Result result = verify_claims(model, std::move(point), stored, file, start_work(arguments));
  if (result.status != Status::ok && result.status != Status::limit && result.status != Status::error)
    return deliver(arguments, {}, std::move(result), std::nullopt, diagnostics);
  diagnostics.insert(diagnostics.end(), result.diagnostics.begin(), result.diagnostics.end());
  if (result.status == Status::error) throw Reported();
  result.statistics.seconds = arguments.clock.elapsed();
  result.diagnostics = diagnostics;
  if (result.limit) return {result.status, arguments.json ? result_json(model, result) : ""};
  return {result.status, arguments.json ? result_json(model, result)
                                        : verification_text(model, result, style_for(STDOUT_FILENO, arguments.all))};
}

}  // namespace mlv
