#include "compiler/formats/load.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/formats/file_names.hpp"
#include "compiler/formats/mibs/read_mibs.hpp"
#include "compiler/formats/problem_json.hpp"
#include "compiler/formats/smps/read_smps.hpp"
#include "compiler/formats/text/words.hpp"
#include "compiler/lowering/data/unicode.hpp"
#include "compiler/lowering/risk.hpp"
#include "grammar/source_encoding.hpp"

namespace mlv {
namespace {

[[noreturn]] void refuse_option(std::string message, std::string hint) {
  throw DiagnosticError({.code = "usage", .message = std::move(message), .hint = std::move(hint)});
}

/// A model whose name says no format is taken for MPS, unless the AUX file has @LP.
GeneralModel read_with_aux(const ModelRequest& request, std::string_view extension, Diagnostics& warnings) {
  const std::string hint = "--aux goes with a model such as 'game.mps --aux follower.aux'";
  if (!request.time_file.empty() || !request.stoch_file.empty())
    refuse_option("an SMPS model has its follower in the TIME file, and takes no AUX file", hint);
  if (!is_one_of(extension, {".mps", ".lp"}) && (is_model_extension(extension) || extension == ".json"))
    refuse_option(fmt::format("'{}' is not an MPS or LP file", request.path), hint);
  const Source model = read_model_file(request.path, request.options.limits);
  return read_from_model(model, read_model_file(request.aux_file, request.options.limits), warnings);
}

/// Its names are keys that a program wrote, so they stay as they are.
GeneralModel read_compiled(const ModelRequest& request, Diagnostics& warnings) {
  GeneralModel model = read_problem_json(read_source(request.path, request.options.limits.file_bytes()));
  const Problem& problem = model.two_stage_view();
  const auto impossible = std::ranges::find(problem.scenarios, 0.0, &Scenario::probability);
  if (problem.risk.worst_case > 0 && impossible != problem.scenarios.end()) {
    const Fault fault = lowering::impossible_scenario({}, impossible->name, false);
    warnings.push_back({Severity::warning, fault.code, fault.message, fault.hint, request.path});
  }
  return model;
}

std::optional<GeneralModel> read_model(const ModelRequest& request, Diagnostics& diagnostics) {
  if (request.text)
    return compile({request.path, composed(decode_text(*request.text, request.path))}, request.options, diagnostics);
  const SizeLimits& limits = request.options.limits;
  const std::string extension = split_file_name(request.path).extension;
  if (!request.aux_file.empty()) return read_with_aux(request, extension, diagnostics);
  if (const std::optional<SmpsPaths> paths = find_smps(request)) return read_smps(*paths, request.options, diagnostics);
  if (extension == ".json") return read_compiled(request, diagnostics);
  const Source source = read_model_file(request.path, limits);
  if (extension == ".mlv") return compile(source, request.options, diagnostics);
  if (extension == ".mps" || extension == ".lp")
    return read_from_model(source, find_aux(request.path, limits), diagnostics);
  if (extension == ".aux" || looks_like_aux(source)) return read_from_aux(source, limits, diagnostics);
  throw DiagnosticError(
      {.code = "unknown-format",
       .message = fmt::format("cannot tell the format of '{}' from its name", request.path),
       .hint = "a model's name ends in .mlv, .json, .aux, .mps, .lp, .cor, .tim or .sto, and .gz may follow",
       .file = request.path});
}

void make_pessimistic(GeneralModel& model, const std::string& path) {
  if (model.players().size() == 1) {
    refuse_option(fmt::format("--pessimistic is about a follower, and '{}' has none", path),
                  "leave the option out; an MPS or LP file gets its follower from an AUX file, which --aux names");
  }
  if (model.players().back().ties == Ties::optimistic &&
      is_one_of(split_file_name(path).extension, {".mlv", ".json"})) {
    refuse_option(fmt::format("--pessimistic is for AUX and SMPS files, and '{}' states its follower itself", path),
                  R"(write 'follower pessimistic' in a .mlv model, or "deciders": "pessimistic" in a compiled one)");
  }
  model.set_ties(Ties::pessimistic);
}

}  // namespace

std::optional<GeneralModel> load_model(const ModelRequest& request, Diagnostics& diagnostics) {
  try {
    std::optional<GeneralModel> model = read_model(request, diagnostics);
    if (model && request.pessimistic) make_pessimistic(*model, request.path);
    return model;
  } catch (const DiagnosticError& error) {
    diagnostics.push_back(error.diagnostic());
  }
  return std::nullopt;
}

std::vector<std::string> companion_files(const ModelRequest& request) {
  if (!request.aux_file.empty()) return {request.aux_file};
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
