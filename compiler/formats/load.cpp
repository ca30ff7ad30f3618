#include "compiler/formats/load.hpp"

#include <fmt/core.h>

#include "compiler/formats/file_names.hpp"
#include "compiler/formats/mibs/read_mibs.hpp"
#include "compiler/formats/problem_json.hpp"
#include "compiler/formats/smps/read_smps.hpp"

namespace mlv {

std::optional<Problem> load_model(const ModelRequest& request, Diagnostics& diagnostics) {
  try {
    if (const std::optional<SmpsPaths> paths = find_smps(request))
      return read_smps(*paths, request.options, diagnostics);
    const Source source = read_source(request.path);
    const FileName name = split_file_name(request.path);
    const std::string_view extension = name.extension;
    if (extension == ".mlv") return compile(source, request.options, diagnostics);
    if (extension == ".json") return read_problem_json(source);
    if (extension == ".mps" || extension == ".lp") return read_from_model(source, diagnostics);
    if (extension == ".aux" || looks_like_aux(source)) return read_from_aux(source, diagnostics);
    diagnostics.push_back(
        {.code = "unknown-format",
         .message = fmt::format("cannot tell the format of '{}' from its name", request.path),
         .hint = "a model's name ends in .mlv, .json, .aux, .mps, .lp, .cor, .tim or .sto, and .gz may follow",
         .file = request.path});
  } catch (const DiagnosticError& error) {
    diagnostics.push_back(error.diagnostic());
  }
  return std::nullopt;
}

}  // namespace mlv
