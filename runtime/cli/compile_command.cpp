#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "compiler/formats/file_names.hpp"
#include "compiler/formats/flat/write_flat.hpp"
#include "compiler/formats/language/write_mlv.hpp"
#include "compiler/formats/mibs/read_mibs.hpp"
#include "compiler/formats/problem_json.hpp"
#include "compiler/formats/text/reporter.hpp"
#include "compiler/formats/text/words.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/cli/option_values.hpp"
#include "runtime/cli/terminal.hpp"
#include "runtime/output/documents.hpp"
#include "runtime/output/text.hpp"

namespace mlv {
namespace {

namespace fs = std::filesystem;

using Strings = std::vector<std::string>;

void check_format(const std::string& format) {
  const Strings formats{"json", "mlv", "mibs", "smps", "mps", "lp"};
  if (std::ranges::count(formats, format) > 0) return;
  const std::string hint = same_word(format, "aux") ? "did you mean 'mibs'?"
                           : is_one_of(format, {"cor", "tim", "sto"})
                               ? "did you mean 'smps'?"
                               : suggestion_or(format, formats, "the formats are json, mlv, mibs, smps, mps and lp");
  refuse_usage(fmt::format("{} is not a format for --to", in_quotes(format)), hint);
}

/// The files of a format that has several. -o names one of them, or their stem. The first serves as the model.
Strings paths_of_parts(const std::string& output, const std::string& format) {
  const Strings extensions = format == "mibs" ? Strings{".aux", ".mps"} : Strings{".cor", ".tim", ".sto"};
  const std::string hint =
      fmt::format("name one of them, as in '-o plan{}'; the rest go beside it", extensions.front());
  const std::string files = fmt::format("'--to {}' writes the files {}", format, fmt::join(extensions, ", "));
  std::error_code error;
  if (output.empty() || output == "-") refuse_usage(files + ", so it needs -o with a name for them", hint);
  const fs::file_status status = fs::status(output, error);
  const bool is_device_name = fs::is_symlink(output, error) && !fs::path(output).has_extension();  // As /dev/stdout.
  if (output.ends_with('/') || fs::is_directory(status) || fs::is_other(status) || is_device_name) {
    refuse_usage(fmt::format("{}, and '{}' is no name for a file", files, output), hint);
  }
  const FileName name = split_file_name(output);
  const bool names_part = std::ranges::count(extensions, name.extension) > 0;
  if (same_word(fs::path(output).extension().string(), ".gz") || (!names_part && is_model_extension(name.extension))) {
    refuse_usage(fmt::format("{}, and '{}' is none of them", files, output), hint);
  }
  const std::string stem = name.extension == ".aux"                       ? model_stem_of(output)
                           : names_part || name.extension == "." + format ? name.stem
                                                                          : output;
  Strings paths;
  paths.reserve(extensions.size());
  for (const std::string& extension : extensions)
    paths.push_back(extension == name.extension ? output : stem + extension);
  return paths;
}

Strings texts_of_parts(const Problem& problem, const std::string& format, const Strings& paths, Diagnostics& warnings) {
  if (format == "mibs") {
    const MibsTexts pair = write_mibs(problem, fs::path(paths.back()).filename().string(), warnings);
    return {pair.aux, pair.mps};
  }
  const SmpsTexts triple = write_smps(problem, warnings);
  return {triple.core, triple.time, triple.stoch};
}

Reply compile_to_parts(const Arguments& arguments, Diagnostics& diagnostics) {
  const Strings paths = paths_of_parts(arguments.output_path, arguments.format);
  const GeneralModel model = load_or_report(arguments.model, diagnostics);
  const Problem& problem = model.two_stage_view();
  Diagnostics warnings;
  const Strings texts = texts_of_parts(problem, arguments.format, paths, warnings);
  Strings inputs = companion_files(arguments.model);
  inputs.insert(inputs.end(), {arguments.model.path, problem.source});
  std::vector<OutputFile> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.emplace_back(path, inputs, arguments.format);
  OutputFile::write_together(files, texts);
  diagnostics.insert(diagnostics.end(), warnings.begin(), warnings.end());
  return {Status::ok, arguments.json ? note_json("output", paths.front(), diagnostics)
                                     : harmless(fmt::format("Wrote {}", fmt::join(paths, ", "))) + "\n"};
}

/// A lone MPS or LP file would be read as a part of the model whose files have its stem.
void refuse_companions(const std::string& path) {
  if (!is_one_of(split_file_name(path).extension, {".mps", ".lp"})) return;
  const Strings companions = companion_files({path});
  if (companions.empty()) return;
  throw DiagnosticError(
      {.code = "cannot-write",
       .message = fmt::format("cannot write '{}': by its name it belongs with '{}'", path, companions.front()),
       .hint = "give -o another name"});
}

}  // namespace

Reply compile_command(const Arguments& arguments, Diagnostics& diagnostics) {
  const std::string& format = arguments.format;
  check_format(format);
  if (format == "mibs" || format == "smps") return compile_to_parts(arguments, diagnostics);
  const GeneralModel model = load_or_report(arguments.model, diagnostics);
  const Problem& problem = model.two_stage_view();
  const std::optional<OutputFile> file = prepare_output(arguments, model);
  Diagnostics warnings;
  std::string text = format == "mps"   ? write_mps(problem, warnings)
                     : format == "lp"  ? write_lp(problem)
                     : format == "mlv" ? write_mlv(problem)
                                       : write_problem_json(problem);
  const bool prints = !file || file->is_standard_output();
  if (!prints) {
    refuse_companions(arguments.output_path);
    file->write(text);
  }
  diagnostics.insert(diagnostics.end(), warnings.begin(), warnings.end());
  if (!prints) return {Status::ok, arguments.json ? note_json("output", arguments.output_path, diagnostics) : ""};
  if (arguments.json && format != "json") return {Status::ok, note_json("text", text, diagnostics)};
  return {.output = format == "json" ? std::move(text) : model_for_output(std::move(text)), .omits_diagnostics = true};
}

}  // namespace mlv
