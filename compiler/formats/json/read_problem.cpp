#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "compiler/formats/json/field.hpp"
#include "compiler/formats/json/read_risk.hpp"
#include "compiler/formats/json/vocabulary.hpp"
#include "compiler/formats/problem_json.hpp"
#include "compiler/formats/text/name_index.hpp"
#include "compiler/formats/text/words.hpp"
#include "compiler/model/validate.hpp"
#include "compiler/problem/change.hpp"
#include "compiler/problem/helpers.hpp"
#include "compiler/problem/realise.hpp"

namespace mlv {
namespace {

using Kind = Definition::Kind;
using Target = Change::Target;

constexpr int largest_int = std::numeric_limits<int>::max();

void check_format(const JsonField& root) {
  const std::string write_one = "'mlv compile MODEL --to json' writes one";
  const std::optional<JsonField> field = root.find("format");
  if (!field) root.fail("unknown-format", "this is not a compiled problem: it has no field 'format'", write_one);
  const std::string& format = field->string();
  if (format == problem_json::format || format == problem_json::logic_format) return;
  if (format.starts_with("mlv-problem/")) {
    field->fail("unknown-version",
                fmt::format("this mlv reads '{}' and '{}', not {}", problem_json::format, problem_json::logic_format,
                            in_quotes(format)),
                "use a newer mlv, or compile the model again with this one");
  }
  if (format.starts_with("mlv-result/")) {
    field->fail("unknown-format", "this is a result, not a model", "give the model that it is the result of");
  }
  field->fail("unknown-format", fmt::format("{} is not the format of a compiled problem", in_quotes(format)),
              write_one);
}

std::string text_or_empty(const JsonField& object, std::string_view key) {
  const std::optional<JsonField> field = object.find(key);
  return field ? field->string() : "";
}

bool flag(const JsonField& object, std::string_view key) {
  const std::optional<JsonField> field = object.find(key);
  return field && field->boolean();
}

double bound(const std::optional<JsonField>& field, double unbounded) {
  return !field || field->is_null() ? unbounded : field->number();
}

int line_of(const JsonField& object) {
  const std::optional<JsonField> field = object.find("line");
  return field ? static_cast<int>(field->whole_number(0, largest_int)) : 0;
}

const std::string& unique_name(const JsonField& field, NameIndex& names) {
  if (field.string().empty()) field.fail("missing-value", "this name is empty", "give it a name");
  if (!names.add(field.string())) {
    field.fail("duplicate-name", fmt::format("the name {} is taken already", in_quotes(field.string())),
               "give each its own name");
  }
  return field.string();
}

Sample read_sample(const JsonField& field) {
  field.allow_only({"size", "seed"});
  return {static_cast<int>(field["size"].whole_number(1, largest_int)),
          field["seed"].whole_number(0, std::numeric_limits<std::uint64_t>::max())};
}

/// Checks the format alone. The rules of a model are those of `validate`.
class ProblemReader {
 public:
  Problem read(const JsonField& root) {
    check_format(root);
    allows_logic_ = root["format"].string() == problem_json::logic_format;
    root.allow_only(
        {"format", "source", "deciders", "variables", "rows", "leader", "follower", "scenarios", "risk", "sample"});
    problem_.source = text_or_empty(root, "source");
    problem_.deciders = static_cast<Deciders>(root["deciders"].choice(problem_json::deciders));
    for (const JsonField& item : root["variables"].items()) read_variable(item);
    for (const JsonField& item : root["rows"].items()) read_row(item);
    problem_.leader = objective(root["leader"]);
    problem_.follower.sense = problem_.leader.sense;
    if (problem_.second_stage_size() > 0 || root.find("follower")) problem_.follower = objective(root["follower"]);
    if (const std::optional<JsonField> field = root.find("scenarios")) read_scenarios(*field);
    if (const std::optional<JsonField> field = root.find("risk")) problem_.risk = read_risk(*field);
    if (const std::optional<JsonField> field = root.find("sample")) problem_.sample = read_sample(*field);
    return std::move(problem_);
  }

 private:
  void require_logic(const JsonField& field) const {
    if (allows_logic_) return;
    field.fail("unknown-field", fmt::format("'{}' cannot hold this", problem_json::format),
               fmt::format("make the format '{}'", problem_json::logic_format));
  }

  void read_variable(const JsonField& field) {
    field.allow_only({"name", "stage", "integer", "helper", "digit", "product", "maximum", "minimum", "choice",
                      "segment", "positive", "lower", "upper", "line"});
    if (field["stage"].whole_number(1, 2) == 1) {
      if (problem_.second_stage_size() > 0) {
        field["stage"].fail("wrong-stage", "a first-stage variable follows a second-stage one",
                            "list the first stage first");
      }
      ++problem_.first_stage_size;
    }
    problem_.variables.push_back({unique_name(field["name"], columns_), bound(field.find("lower"), -infinity),
                                  bound(field.find("upper"), infinity), flag(field, "integer"), flag(field, "helper"),
                                  line_of(field)});
    for (int kind = 0; const std::string_view key : definition_names) {
      if (const std::optional<JsonField> definition = field.find(key))
        read_definition(*definition, static_cast<Kind>(kind));
      ++kind;
    }
  }

  [[nodiscard]] Definition definition_in(const JsonField& field, Kind kind) const {
    const int column = problem_.size() - 1;
    const auto named = [&](std::string_view key) { return column_named(field[key].string(), field[key]); };
    const auto whole = [&](std::string_view key, int least, int most = largest_int) {
      return static_cast<int>(field[key].whole_number(least, most));
    };
    switch (kind) {
      case Kind::digit:
        field.allow_only({"of", "place"});
        return {kind, column, named("of"), whole("place", 0, max_digits - 1)};
      case Kind::product: field.allow_only({"of", "times"}); return {kind, column, named("of"), named("times")};
      case Kind::choice:
        field.allow_only({"of", "row"});
        return {kind, column, named("of"), column, whole("row", 0), 1};
      case Kind::segment: field.allow_only({"row"}); return {kind, column, column, column, whole("row", 0), 1};
      case Kind::positive: field.allow_only({"of"}); return {kind, column, named("of"), column};
      default:
        field.allow_only({"row", "rows"});
        return {kind, column, column, column, whole("row", 0), whole("rows", 1)};
    }
  }

  /// Of the variable that was read last.
  void read_definition(const JsonField& field, Kind kind) {
    if (kind > Kind::product) require_logic(field);
    const Definition helper = definition_in(field, kind);
    if (!problem_.is_first_stage(helper.factor)) require_logic(field);
    problem_.definitions.push_back(helper);
  }

  [[nodiscard]] int column_named(const std::string& name, const JsonField& place) const {
    if (const std::optional<int> column = columns_.find(name)) return *column;
    place.fail("unknown-name", fmt::format("unknown variable {}", in_quotes(name)),
               columns_.suggest(name, "add it to 'variables'"));
  }

  [[nodiscard]] std::vector<Term> terms_of(const JsonField& owner) const {
    std::vector<Term> terms;
    for (const JsonField& member : owner["terms"].members())
      terms.push_back({column_named(member.key(), member), member.number()});
    normalise(terms);
    return terms;
  }

  [[nodiscard]] Condition condition_in(const JsonField& field) const {
    require_logic(field);
    field.allow_only({"variable", "value"});
    return {column_named(field["variable"].string(), field["variable"]), field["value"].whole_number(0, 1) == 1};
  }

  void read_row(const JsonField& field) {
    field.allow_only({"name", "role", "helper", "condition", "terms", "lower", "upper", "line"});
    Row row{text_or_empty(field, "name"),
            static_cast<RowRole>(field["role"].choice(problem_json::roles)),
            terms_of(field),
            bound(field.find("lower"), -infinity),
            bound(field.find("upper"), infinity),
            line_of(field),
            flag(field, "helper")};
    if (const std::optional<JsonField> condition = field.find("condition")) row.condition = condition_in(*condition);
    problem_.rows.push_back(std::move(row));
  }

  [[nodiscard]] Objective objective(const JsonField& field) const {
    field.allow_only({"name", "sense", "terms", "constant"});
    const std::optional<JsonField> constant = field.find("constant");
    return {text_or_empty(field, "name"), static_cast<Sense>(field["sense"].choice(problem_json::senses)),
            terms_of(field), constant ? constant->number() : 0};
  }

  [[nodiscard]] Change change_of(const JsonField& field) const {
    Change change{static_cast<Target>(field["target"].choice(problem_json::targets))};
    const TargetShape shape = shape_of(change.target);
    field.allow_only({"target", "row", "variable", "value"});
    for (const auto& [key, wanted] : {std::pair{"row", shape.has_row}, std::pair{"variable", shape.has_variable}}) {
      if (!wanted && field.find(key)) field[key].fail("unknown-field", "this target has no such field", "remove it");
    }
    if (shape.has_row) change.row = static_cast<int>(field["row"].whole_number(0, largest_int));
    if (shape.has_variable) change.column = column_named(field["variable"].string(), field["variable"]);
    const bool is_bound = shape.unbounded != 0;
    change.value = is_bound ? bound(field["value"], shape.unbounded) : field["value"].number();
    return change;
  }

  void read_scenarios(const JsonField& field) {
    problem_.scenarios.clear();
    for (const JsonField& item : field.items()) {
      item.allow_only({"name", "probability", "changes"});
      Scenario& scenario =
          problem_.scenarios.emplace_back(Scenario{item["name"].string(), item["probability"].number()});
      for (const JsonField& entry : item.items_of("changes")) scenario.changes.push_back(change_of(entry));
    }
  }

  Problem problem_;
  NameIndex columns_;
  bool allows_logic_ = false;
};

}  // namespace

GeneralModel read_problem_json(const Source& source) {
  Diagnostics no_warnings;
  const Reporter reporter(source, no_warnings);
  const JsonValue root = parse_json(source.text, reporter);
  const JsonField document(root, root, reporter);
  GeneralModel model(ProblemReader().read(document));
  if (const std::optional<Violation> violation = validate(model)) document.fail(*violation);
  return model;
}

}  // namespace mlv
