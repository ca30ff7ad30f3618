#include "runtime/stored/stage_values.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "compiler/formats/text/words.hpp"
#include "compiler/lowering/data/unicode.hpp"
#include "compiler/problem/helpers.hpp"
#include "compiler/problem/names.hpp"
#include "grammar/suggest.hpp"

namespace mlv {
namespace {

void append_spelled_index(std::string& name, std::string_view index) {
  if (index.size() >= 2 && index.front() == '"' && index.back() == '"') {
    std::string text;
    for (std::size_t at = 1; at + 1 < index.size(); ++at) text += index[index[at] == '\\' ? ++at : at];
    append_index(name, text);
  } else if (name.ends_with(']')) {
    name.insert(name.size() - 1, fmt::format(",{}", index));
  } else {
    name += fmt::format("[{}]", index);
  }
}

std::string_view stage_word(Stage stage) { return stage == Stage::first ? "first" : "second"; }

}  // namespace

std::string result_spelling(std::string_view spelled) {
  spelled = trimmed(spelled);
  const std::size_t open = spelled.find('[');
  if (open == std::string_view::npos || !spelled.ends_with(']')) return std::string(spelled);
  std::string name(trimmed(spelled.substr(0, open)));
  std::size_t begin = open + 1;
  bool quoted = false;
  for (std::size_t at = begin; at < spelled.size(); ++at) {
    if (quoted && spelled[at] == '\\') {
      ++at;
    } else if (spelled[at] == '"') {
      quoted = !quoted;
    } else if (!quoted && (spelled[at] == ',' || at + 1 == spelled.size())) {
      append_spelled_index(name, trimmed(spelled.substr(begin, at - begin)));
      begin = at + 1;
    }
  }
  return begin == spelled.size() ? name : std::string(spelled);
}

StageValues::StageValues(const GeneralModel& model, Stage stage) : model_(model), stage_(stage) {
  const std::span all = model.variables();
  const int first = model.blocks().front().columns;
  variables_ = stage == Stage::first ? all.first(first) : all.subspan(first);
  columns_.reserve(variables_.size());
  for (std::size_t column = 0; column < variables_.size(); ++column) {
    const int whole_column = static_cast<int>(&variables_[column] - all.data());
    if (!variables_[column].helper) {
      columns_.emplace(variables_[column].name, column);
      if (std::string name = composed(variables_[column].name); name != variables_[column].name)
        by_composed_name_.emplace(std::move(name), column);
    } else if (!std::ranges::binary_search(model.definitions(), whole_column, {}, &Definition::column)) {
      throw DiagnosticError(
          {.code = "unsupported-helper",
           .message = fmt::format("results hold no value for the helper variable '{}'", variables_[column].name),
           .hint = "in a compiled problem, make it an ordinary variable and solve again"});
    }
  }
}

std::vector<std::optional<double>> StageValues::place(std::span<const NamedValue> values,
                                                      const std::string& file) const {
  std::vector<std::optional<double>> placed(variables_.size());
  for (const NamedValue& given : values) {
    const std::size_t column = column_of(given.name, file);
    if (placed[column]) {
      throw DiagnosticError({.code = "repeated-variable",
                             .message = fmt::format("'{}' is given twice", variables_[column].name),
                             .hint = "keep one of the values",
                             .file = file});
    }
    placed[column] = given.value;
  }
  return placed;
}

std::string StageValues::missing(std::span<const std::optional<double>> values) const {
  constexpr std::size_t max_names = 5;
  std::vector<std::string> names;
  std::size_t count = 0;
  for (std::size_t column = 0; column < values.size(); ++column) {
    if (values[column] || variables_[column].helper) continue;
    if (++count <= max_names) names.push_back(fmt::format("'{}'", variables_[column].name));
  }
  return fmt::format("{}{}", fmt::join(names, ", "),
                     count > max_names ? fmt::format(" and {} more", count - max_names) : "");
}

std::size_t StageValues::column_of(const std::string& name, const std::string& file) const {
  if (const auto found = columns_.find(name); found != columns_.end()) return found->second;
  const std::string respelled = composed(result_spelling(name));
  for (const std::string& spelling : {composed(name), respelled}) {
    if (const auto found = columns_.find(spelling); found != columns_.end()) return found->second;
    if (const auto found = by_composed_name_.find(spelling); found != by_composed_name_.end()) return found->second;
  }
  throw DiagnosticError({.code = "unknown-variable",
                         .message = fmt::format("the model has no {}-stage variable '{}'", stage_word(stage_), name),
                         .hint = hint_for(respelled),
                         .file = file});
}

std::string StageValues::hint_for(const std::string& name) const {
  const auto is_named = [&](const Variable& variable) { return !variable.helper && variable.name == name; };
  if (std::ranges::any_of(model_.variables(), is_named)) {
    return fmt::format("it belongs to the {} stage", stage_word(stage_ == Stage::first ? Stage::later : Stage::first));
  }
  std::vector<std::string> names;
  for (const Variable& variable : variables_) {
    if (variable.helper) continue;
    if (split_name(variable.name).base == name) return fmt::format("it takes indexes, as in '{}'", variable.name);
    names.push_back(variable.name);
  }
  if (const auto guess = closest(name, names)) return fmt::format("did you mean '{}'?", *guess);
  if (names.empty()) return "that stage has no variables";
  return "that stage has " + missing(std::vector<std::optional<double>>(variables_.size()));
}

std::vector<double> or_zeros(std::span<const std::optional<double>> values) {
  std::vector<double> filled;
  filled.reserve(values.size());
  for (const std::optional<double>& value : values) filled.push_back(value.value_or(0));
  return filled;
}

std::vector<double> completed_decision(const GeneralModel& model, std::span<const std::optional<double>> values,
                                       std::string_view giver, Diagnostics& diagnostics) {
  if (const std::string names = StageValues(model, Stage::first).missing(values); !names.empty()) {
    diagnostics.push_back({.severity = Severity::warning,
                           .code = "unfixed-variables",
                           .message = fmt::format("taking 0 for {}, which {} does not give", names, giver)});
  }
  Point point{or_zeros(values)};
  fill_helpers(model.two_stage_view(), point);
  return std::move(point.first_stage);
}

}  // namespace mlv
