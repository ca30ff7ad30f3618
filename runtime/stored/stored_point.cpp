#include "runtime/stored/stored_point.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "compiler/lowering/data/unicode.hpp"
#include "compiler/model/scenario_tree.hpp"
#include "compiler/problem/helpers.hpp"
#include "runtime/stored/stage_values.hpp"

namespace mlv {
namespace {

/// Puts the stored scenarios in the tree's order. Throws DiagnosticError unless both have the same names.
void match_scenarios(const ScenarioTree& tree, StoredResult& stored, const std::string& file) {
  std::unordered_multimap<std::string, std::size_t> unmatched;
  for (std::size_t index = 0; index < stored.scenarios.size(); ++index) {
    unmatched.emplace(composed(stored.scenarios[index].name), index);
  }
  std::vector<StoredScenario> matched;
  for (int path = 0; path < tree.paths(); ++path) {
    const std::string name = tree.name(tree.leaf(path));
    const auto [begin, end] = unmatched.equal_range(composed(name));
    if (begin == end) throw DiagnosticError(mismatch(file, fmt::format("the scenario '{}' is missing", name)));
    const auto first = std::min_element(begin, end);
    matched.push_back(std::move(stored.scenarios[first->second]));
    unmatched.erase(first);
  }
  if (!unmatched.empty()) {
    const std::string& name = unmatched.begin()->first;
    throw DiagnosticError(mismatch(file, fmt::format("the scenario '{}' is one more than the model has", name)));
  }
  stored.scenarios = std::move(matched);
}

}  // namespace

Diagnostic mismatch(const std::string& file, std::string message) {
  return {.code = "result-mismatch",
          .message = std::move(message),
          .hint = "the result is of another model or was edited; solve the model again",
          .file = file};
}

Point stored_point(const GeneralModel& model, StoredResult& stored, const std::string& file) {
  match_scenarios(ScenarioTree(model), stored, file);
  const auto whole = [&](const StageValues& stage, std::span<const NamedValue> given, const std::string& where) {
    const auto values = stage.place(given, file);
    if (const std::string names = stage.missing(values); !names.empty()) {
      throw DiagnosticError(mismatch(file, fmt::format("there is no value for {}{}", names, where)));
    }
    return or_zeros(values);
  };
  Point point{whole(StageValues(model, Stage::first), stored.first_stage, "")};
  const StageValues second(model, Stage::later);
  for (const StoredScenario& scenario : stored.scenarios) {
    point.second_stage.push_back(whole(second, scenario.second_stage, fmt::format(" in scenario '{}'", scenario.name)));
  }
  if (!model.definitions().empty()) fill_helpers(model.two_stage_view(), point);
  return point;
}

}  // namespace mlv
