#include "compiler/formats/load.hpp"

#include <fmt/core.h>

#include "compiler/formats/file_names.hpp"
#include "compiler/formats/mibs/read_mibs.hpp"
#include "compiler/formats/problem_json.hpp"
#include "compiler/formats/smps/read_smps.hpp"
#include "compiler/formats/text/words.hpp"

namespace mlv {

std::optional<Problem> load_model(const ModelRequest& request, Diagnostics& diagnostics) {
  const SizeLimits& limits = request.options.limits;
  try {
    if (const std::optional<SmpsPaths> paths = find_smps(request))
      return read_smps(*paths, request.options, diagnostics);
    const Source source = read_model_file(request.path, limits);
    const FileName name = split_file_name(request.path);
    const std::string_view extension = name.extension;
    if (extension == ".mlv") return compile(source, request.options, diagnostics);
    if (extension == ".json") return read_problem_json(source);
    if (extension == ".mps" || extension == ".lp") return read_from_model(source, limits, diagnostics);
    if (extension == ".aux" || looks_like_aux(source)) return read_from_aux(source, limits, diagnostics);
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

std::vector<std::string> companion_files(const ModelRequest& request) {
  std::vector<std::string> files;
  try {
    if (const std::optional<SmpsPaths> paths = find_smps(request)) {
      files = {paths->stoch, paths->time, paths->core};
    } else if (is_one_of(split_file_name(request.path).extension, {".mps", ".lp"})) {
      if (const std::optional<Source> aux = find_aux(request.path, request.options.limits)) files = {aux->path};
    }
  } catch (const DiagnosticError&) {
    return {};  // Reading the model reports the fault.
  }
  std::erase(files, request.path);
  return files;
}

}  // namespace mlv
