#include "compiler/formats/mibs/read_mibs.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <unordered_map>

#include <fmt/core.h>

#include "compiler/formats/file_names.hpp"
#include "compiler/formats/lp/read_lp.hpp"
#include "compiler/formats/mibs/bilevel.hpp"
#include "compiler/formats/mps/read_mps.hpp"
#include "compiler/formats/text/name_index.hpp"
#include "compiler/formats/text/words.hpp"
#include "compiler/lowering/data/unicode.hpp"

namespace mlv {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 2> model_extensions{".mps", ".lp"};

bool is_matrix_extension(std::string_view extension) { return std::ranges::count(model_extensions, extension) > 0; }

/// The extension says the format, and `lp_otherwise` does where it is neither.
Problem read_single_level(const Source& source, bool lp_otherwise, Diagnostics& warnings) {
  const std::string extension = split_file_name(source.path).extension;
  const bool is_lp = is_matrix_extension(extension) ? extension == ".lp" : lp_otherwise;
  return is_lp ? read_lp(source, warnings) : read_mps(source, warnings);
}

/// An LP file's rows may share a name, which results could not tell apart. The later ones get "#2", "#3" and so on.
GeneralModel with_distinct_row_names(Problem problem) {
  const NameIndex names(problem.rows);
  std::unordered_map<std::string_view, int> counts;
  std::vector<std::pair<int, std::string>> renamed;
  for (int row = 0; row < names.size(); ++row) {
    const std::string_view name = names.name(row);
    if (name.empty() || names.find(name) == row) continue;
    int& count = counts.try_emplace(name, 1).first->second;
    while (names.find(fmt::format("{}#{}", name, ++count))) continue;
    renamed.emplace_back(row, fmt::format("{}#{}", name, count));
  }
  for (auto& [row, name] : renamed) problem.rows[row].name = std::move(name);
  return GeneralModel(std::move(problem));
}

/// The AUX file's folder, and the one above it: collections keep a folder of AUX files beside the models.
std::array<fs::path, 2> model_folders(const std::string& aux_path) {
  const fs::path folder = fs::path(aux_path).parent_path();
  const fs::path above = (folder / "..").lexically_normal();
  return {folder, above == "." ? fs::path() : above};
}

/// The file that an AUX file names, whether or not it has been packed or unpacked since.
std::optional<std::string> find_named_model(const Source& aux_source, const AuxFile& aux) {
  std::string name(unquoted(aux.model_file));
  if (name.empty()) return std::nullopt;
  std::ranges::replace(name, '\\', '/');
  const std::array<std::string_view, 2> extensions{"", aux.model_is_lp ? ".lp" : ".mps"};
  for (const fs::path& folder : model_folders(aux_source.path)) {
    fs::path path = as_on_disk(folder / name);
    if (std::error_code error; fs::exists(path, error)) return path.string();
    if (same_word(path.extension().string(), ".gz")) path.replace_extension();
    if (std::optional<std::string> found = find_file(path.string(), extensions)) return found;
  }
  return std::nullopt;
}

std::string find_model(const Source& aux_source, const AuxFile& aux, const Reporter& reporter) {
  if (!aux.model_file.empty()) {
    if (const std::optional<std::string> path = find_named_model(aux_source, aux)) return *path;
    reporter.fail(aux.model_file, "missing-file", fmt::format("there is no file {}", in_quotes(aux.model_file)),
                  "put it beside the AUX file or one folder up, or give it as the model, with --aux for this file");
  }
  const std::string stem = model_stem_of(aux_source.path);
  for (const fs::path& folder : model_folders(aux_source.path)) {
    if (const auto path = find_file((folder / fs::path(stem).filename()).string(), model_extensions)) return *path;
  }
  throw DiagnosticError(
      {.code = "missing-file",
       .message = fmt::format("there is no '{0}.mps', '{0}.mps.gz' or '{0}.lp' for this AUX file", stem),
       .hint = "put the model beside it or one folder up, name it after @MPS or @LP, or give it as the model, with "
               "--aux for this file",
       .file = aux_source.path});
}

}  // namespace

std::string model_stem_of(const std::string& aux_path) {
  const std::string stem = split_file_name(aux_path).stem;
  const FileName inner = split_file_name(stem);
  return is_matrix_extension(inner.extension) ? inner.stem : stem;
}

std::optional<Source> find_aux(const std::string& model_path, const SizeLimits& limits) {
  const FileName name = split_file_name(model_path);
  const std::string appended = name.extension + ".aux";
  if (const auto path = find_file(name.stem, std::array<std::string_view, 2>{".aux", appended}))
    return read_model_file(*path, limits);
  if (const auto path = find_file(name.stem, std::array<std::string_view, 1>{".txt"})) {
    try {
      if (Source source = read_model_file(*path, limits); looks_like_aux(source)) return source;
    } catch (const DiagnosticError&) {
      return std::nullopt;  // Any file may be named ".txt", and one that is not text is no AUX file.
    }
  }
  return std::nullopt;
}

bool looks_like_aux(const Source& source) {
  std::string_view text = source.text;
  while (!text.empty()) {
    std::string_view line = take_line(text);
    const std::string_view word = take_word(line);
    if (word.empty() || word.starts_with('#') || word.starts_with('*')) continue;
    return is_one_of(word, {"@NUMVARS", "@NAME"}) || (word == "N" && parse_number(take_word(line)));
  }
  return false;
}

GeneralModel read_from_aux(const Source& aux_source, const SizeLimits& limits, Diagnostics& warnings) {
  Reporter reporter(aux_source, warnings);
  const AuxFile aux = parse_aux(aux_source.text, reporter);
  const Source model_source = read_model_file(find_model(aux_source, aux, reporter), limits);
  return with_distinct_row_names(
      make_bilevel(read_single_level(model_source, aux.model_is_lp, warnings), aux, reporter));
}

GeneralModel read_from_model(const Source& model_source, const std::optional<Source>& aux_source,
                             Diagnostics& warnings) {
  if (!aux_source) return with_distinct_row_names(read_single_level(model_source, false, warnings));
  Reporter reporter(*aux_source, warnings);
  const AuxFile aux = parse_aux(aux_source->text, reporter);
  Problem model = read_single_level(model_source, aux.model_is_lp, warnings);
  if (const auto named = aux.model_file.empty() ? std::nullopt : find_named_model(*aux_source, aux)) {
    if (std::error_code error; !fs::equivalent(*named, model_source.path, error)) {
      reporter.warn(aux.model_file, "other-model",
                    fmt::format("the AUX file names this model, but is applied to '{}'", model_source.path),
                    "to solve the model that it names, give the AUX file as the model");
    }
  }
  return with_distinct_row_names(make_bilevel(std::move(model), aux, reporter));
}

}  // namespace mlv
