#include "runtime/cli/stored_page.hpp"

#include <array>
#include <climits>
#include <filesystem>

#include <fmt/core.h>

#include "compiler/formats/json/read_risk.hpp"
#include "compiler/formats/text/words.hpp"
#include "runtime/output/documents.hpp"
#include "runtime/output/functions.hpp"
#include "runtime/output/report/report.hpp"
#include "runtime/output/status.hpp"
#include "runtime/stored/stored_result.hpp"

namespace mlv {
namespace {

std::string text_in(const JsonField& object, std::string_view key) {
  const std::optional<JsonField> member = object.given(key);
  return member ? member->string() : "";
}

int count_in(const JsonField& object, std::string_view key) {
  const std::optional<JsonField> member = object.given(key);
  return member ? static_cast<int>(member->whole_number(0, INT_MAX)) : 0;
}

bool flag_in(const JsonField& object, std::string_view key) {
  const std::optional<JsonField> member = object.given(key);
  return member && member->boolean();
}

/// The value of an enumeration, up to its last, that has this name.
template <class Enumeration>
Enumeration named(const JsonField& field, Enumeration last) {
  std::vector<std::string_view> names;
  for (int value = 0; value <= static_cast<int>(last); ++value)
    names.push_back(name_of(static_cast<Enumeration>(value)));
  return static_cast<Enumeration>(field.choice(names));
}

std::optional<ModelFacts> model_in(const JsonField& root) {
  const std::optional<JsonField> model = root.given("model");
  if (!model) return std::nullopt;
  ModelFacts facts{
      text_in(*model, "file"), text_in(*model, "class").ends_with("bilevel"),
      static_cast<Sense>((*model)["sense"].choice(std::array<std::string_view, 2>{"minimize", "maximize"})),
      text_in(*model, "objective_name"), count_in(*model, "scenarios")};
  if (const std::optional<JsonField> risk = model->given("risk")) facts.risk = read_risk(*risk);
  return facts;
}

Estimate estimate_in(const JsonField& side) {
  const std::optional<double> mean = side.given_number("mean");
  return {count_in(side, "size"), mean, mean ? side.given_number("half_width") : std::nullopt};
}

Statistics statistics_in(const JsonField& field) {
  Statistics statistics{field.given_number("seconds").value_or(0)};
  if (const auto nodes = field.given("nodes")) statistics.nodes = static_cast<long>(nodes->whole_number(0, LONG_MAX));
  for (const JsonField& step : field.items_of("history"))
    statistics.history.push_back(
        {step["seconds"].number(), step.given_number("objective"), step.given_number("bound")});
  return statistics;
}

Report report_in(const JsonField& root) {
  Report report{.values = stored_values(root), .model = model_in(root)};
  Result& result = report.result;
  result = {.status = named(root["status"], Status::internal_error),
            .objective = report.values.objective,
            .bound = report.values.bound,
            .gap = root.given_number("gap"),
            .algorithm = text_in(root, "algorithm"),
            .reason = text_in(root, "reason"),
            .verified = flag_in(root, "verified")};
  if (const auto limit = root.given("limit")) result.limit = named(*limit, Limit::interrupt);
  if (const auto statistics = root.given("statistics")) result.statistics = statistics_in(*statistics);
  if (const auto sampling = root.given("sampling")) {
    result.sampling = Sampling{estimate_in((*sampling)["lower"]), estimate_in((*sampling)["upper"]),
                               count_in(*sampling, "replications")};
  }
  if (root.find("evpi")) result.information = Information{root.given_number("evpi"), root.given_number("vss")};
  for (const JsonField& one : root.items_of("diagnostics")) {
    result.diagnostics.push_back({.severity = named(one["severity"], Severity::warning),
                                  .message = text_in(one, "message"),
                                  .hint = text_in(one, "hint"),
                                  .file = text_in(one, "file"),
                                  .line = count_in(one, "line"),
                                  .source_line = text_in(one, "source_line")});
  }
  return report;
}

Functions::Pieces pieces_in(const JsonField& root, std::string_view key) {
  Functions::Pieces pieces;
  for (const JsonField& piece : root.items_of(key)) {
    pieces.push_back({piece["from"].number(),
                      piece["to"].number(),
                      {piece["slope"].number(), piece["intercept"].number()},
                      flag_in(piece, "open_from"),
                      flag_in(piece, "open_to")});
  }
  return pieces;
}

std::string functions_page_of(const JsonField& root) {
  const std::optional<ModelFacts> model = model_in(root);
  Functions functions{pieces_in(root, "value"), pieces_in(root, "reaction"), pieces_in(root, "dual"),
                      pieces_in(root, "primal")};
  if (root.given("risk")) functions.risk = pieces_in(root, "risk");
  if (root.given("objective")) functions.objective = pieces_in(root, "objective");
  for (const JsonField& point : root.items_of("points"))
    functions.points.push_back({point["at"].number(), point["value"].number()});
  const SweepNames names{text_in(root, "row"),
                         text_in(root, "variable"),
                         model && model->scenarios == 1 ? "" : text_in(root, "scenario"),
                         model && model->has_follower,
                         {root["from"].number(), root["to"].number()}};
  return functions_page(functions_plots(names, functions), model);
}

}  // namespace

bool is_page_name(const std::string& path) {
  const std::string extension = std::filesystem::path(path).extension().string();
  return same_word(extension, ".html") || same_word(extension, ".htm");
}

std::string page_of(const Source& document) {
  Diagnostics no_warnings;
  const Reporter reporter(document, no_warnings);
  const JsonValue value = parse_json(document.text, reporter);
  const JsonField root(value, value, reporter);
  const JsonField format = root["format"];
  if (format.string() == functions_format) return functions_page_of(root);
  if (format.string() == result_format) return result_page(report_in(root));
  format.fail(
      "unknown-format",
      fmt::format("expected '{}' or '{}', but found {}", result_format, functions_format, in_quotes(format.string())),
      "'mlv solve MODEL -o FILE' writes a result");
}

}  // namespace mlv
