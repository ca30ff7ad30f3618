#include "runtime/cli/quotation.hpp"

#include <algorithm>
#include <filesystem>

#include "compiler/formats/file_names.hpp"

namespace mlv {

void quote_source(const ModelRequest& request, const Problem& problem, Diagnostics& diagnostics) {
  std::vector<Diagnostic*> bare;
  for (Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.file == problem.source && diagnostic.line > 0 && diagnostic.source_line.empty())
      bare.push_back(&diagnostic);
  }
  std::error_code ignored;
  if (bare.empty() || split_file_name(request.path).extension == ".json" ||
      !std::filesystem::is_regular_file(problem.source, ignored))
    return;
  std::ranges::sort(bare, {}, &Diagnostic::line);
  try {
    const Source source = read_source(problem.source, request.options.limits.file_bytes());
    std::string_view rest = source.text;
    int line = 1;
    for (Diagnostic* diagnostic : bare) {
      for (; line < diagnostic->line && !rest.empty(); ++line)
        rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
      diagnostic->source_line = rest.substr(0, rest.find('\n'));
    }
  } catch (const DiagnosticError&) {  // The file has gone since it was read. The line numbers must do.
  }
}

}  // namespace mlv
