#include "compiler/formats/smps/read_smps.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <tuple>

#include <fmt/core.h>

#include "compiler/formats/file_names.hpp"
#include "compiler/formats/smps/scenarios.hpp"
#include "compiler/formats/smps/stages.hpp"
#include "compiler/formats/smps/stoch_file.hpp"
#include "compiler/formats/text/conventions.hpp"
#include "compiler/formats/text/words.hpp"

namespace mlv {
namespace {

using Extensions = std::span<const std::string_view>;

constexpr std::array<std::string_view, 3> core_extensions{".cor", ".core", ".mps"};
constexpr std::array<std::string_view, 2> time_extensions{".tim", ".time"};
constexpr std::array<std::string_view, 2> stoch_extensions{".sto", ".stoch"};

bool is_among(std::string_view extension, Extensions extensions) {
  return std::ranges::count(extensions, extension) > 0;
}

std::string find_part(const std::string& model, Extensions extensions, std::string_view part, std::string hint) {
  const FileName name = split_file_name(model);
  if (is_among(name.extension, extensions)) return model;
  if (const std::optional<std::string> path = find_file(name.stem, extensions)) return *path;
  // A model that is itself missing is the likelier fault, and this reports it.
  if (std::error_code error; !std::filesystem::is_regular_file(model, error)) std::ignore = read_source(model);
  throw DiagnosticError(
      {.code = "missing-file",
       .message = fmt::format("there is no {} file '{}{}' for this SMPS model", part, name.stem, extensions[0]),
       .hint = std::move(hint),
       .file = model});
}

Problem read_parts(const SmpsPaths& paths, const Source& stoch_source, const CompileOptions& options,
                   Diagnostics& warnings) {
  const Source core_source = read_model_file(paths.core, options.limits);
  MpsFile file = read_mps_file(core_source, warnings);
  const smps::Core core(file);
  const Source time_source = read_model_file(paths.time, options.limits);
  const smps::Stages stages = smps::read_time(time_source, core, warnings);
  const smps::Randomness randomness = smps::read_stoch(stoch_source, core, stages, options, warnings);

  Reporter time_reporter(time_source, warnings);
  const Reporter stoch_reporter(stoch_source, warnings);
  Problem& problem = file.problem;
  smps::assign_roles(problem, stages, randomness, time_reporter);
  smps::check_first_stage(problem, stages, randomness, stoch_reporter);
  problem.scenarios = smps::make_scenarios(randomness, file, options, stoch_reporter);
  smps::check_conditions(problem, randomness, stoch_reporter);
  if (options.samples > 0 && !randomness.sources.empty()) problem.sample = Sample{options.samples, options.seed};
  if (file.is_negated) negate_leader(problem);
  smps::split_stages(problem, stages);
  return std::move(problem);
}

}  // namespace

std::optional<SmpsPaths> find_smps(const ModelRequest& request) {
  const auto& [stem, extension] = split_file_name(request.path);
  const bool is_time = is_among(extension, time_extensions);
  const bool is_stoch = is_among(extension, stoch_extensions);
  if (request.time_file.empty() && request.stoch_file.empty()) {
    if (!is_time && !is_stoch && !is_among(extension, core_extensions)) return std::nullopt;
    if (extension == ".mps" &&
        (!find_file(stem, stoch_extensions) || find_file(stem, Extensions(core_extensions).first(2)))) {
      return std::nullopt;
    }
  } else if (is_one_of(extension, {".mlv", ".json", ".aux", ".lp"}) || (is_time && !request.time_file.empty()) ||
             (is_stoch && !request.stoch_file.empty())) {
    throw DiagnosticError(
        {.code = "usage",
         .message = fmt::format("'{}' is not the core file of an SMPS model", request.path),
         .hint = "--time-file and --stoch-file go with a core, as in 'plan.cor --stoch-file wet.sto'"});
  }
  SmpsPaths paths{request.path, request.time_file, request.stoch_file};
  if (is_time || is_stoch) {
    paths.core = find_part(request.path, core_extensions, "core",
                           "give the core as the model, with --time-file and --stoch-file");
  }
  if (paths.time.empty() && !is_time && !find_file(stem, time_extensions)) {
    // A model of one period may come without a TIME file.
    const auto stoch = paths.stoch.empty() ? find_file(stem, stoch_extensions) : paths.stoch;
    if (stoch) smps::refuse_unsupported_sections(read_model_file(*stoch, request.options.limits));
  }
  if (paths.time.empty()) paths.time = find_part(request.path, time_extensions, "TIME", "name it with --time-file");
  if (paths.stoch.empty())
    paths.stoch = find_part(request.path, stoch_extensions, "STOCH", "name it with --stoch-file");
  return paths;
}

GeneralModel read_smps(const SmpsPaths& paths, const CompileOptions& options, Diagnostics& warnings) {
  const Source stoch_source = read_model_file(paths.stoch, options.limits);
  try {
    return GeneralModel(read_parts(paths, stoch_source, options, warnings));
  } catch (const DiagnosticError&) {
    // A model with chance constraints, say, has one period. That is no fault in its TIME file.
    smps::refuse_unsupported_sections(stoch_source);
    throw;
  }
}

}  // namespace mlv
