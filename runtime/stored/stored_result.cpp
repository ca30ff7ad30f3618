#include "runtime/stored/stored_result.hpp"

#include <limits>

#include <fmt/core.h>

#include "compiler/formats/json/field.hpp"
#include "compiler/formats/text/words.hpp"
#include "runtime/output/documents.hpp"

namespace mlv {
namespace {

std::vector<NamedValue> named_values(const JsonField& object) {
  std::vector<NamedValue> values;
  for (const JsonField& member : object.members()) values.push_back({member.key(), member.number()});
  return values;
}

}  // namespace

StoredResult stored_values(const JsonField& root) {
  StoredResult stored{.objective = root.given_number("objective"), .bound = root.given_number("bound")};
  if (const std::optional<JsonField> first_stage = root.given("first_stage"))
    stored.first_stage = named_values(*first_stage);
  if (const std::optional<JsonField> sample = root.given("sample")) {
    stored.sample = Sample{static_cast<int>((*sample)["size"].whole_number(1, std::numeric_limits<int>::max())),
                           (*sample)["seed"].whole_number(0, std::numeric_limits<std::uint64_t>::max())};
  }
  if (const std::optional<JsonField> scenarios = root.given("scenarios")) {
    for (const JsonField& scenario : scenarios->items()) {
      stored.scenarios.push_back({scenario["name"].string(), scenario.given_number("probability"),
                                  scenario.given_number("objective"), scenario.given_number("follower_objective"),
                                  named_values(scenario["second_stage"])});
    }
  }
  return stored;
}

StoredResult read_stored_result(const Source& source) {
  Diagnostics no_warnings;
  const Reporter reporter(source, no_warnings);
  const JsonValue document = parse_json(source.text, reporter);
  const JsonField root(document, document, reporter);
  if (const JsonField format = root["format"]; format.string() != result_format) {
    format.fail("unknown-format", fmt::format("expected '{}', but found {}", result_format, in_quotes(format.string())),
                "'mlv solve MODEL -o FILE' writes a result");
  }
  const JsonField first_stage = root["first_stage"];
  if (first_stage.is_null()) {
    first_stage.fail("no-point", "the result holds no point", "only a solve that found a feasible point stores one");
  }
  return stored_values(root);
}

}  // namespace mlv
