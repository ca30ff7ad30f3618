#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <fmt/core.h>

#include "compiler/formats/json/tree.hpp"
#include "compiler/formats/json/vocabulary.hpp"
#include "compiler/formats/problem_json.hpp"
#include "compiler/problem/change.hpp"
#include "compiler/problem/helpers.hpp"
#include "compiler/problem/reformulations/tightening.hpp"

namespace mlv {
namespace {

/// The shortest text that reads back as the same double, or null for the infinity `unbounded`.
std::string number(double value, double unbounded = 0) {
  if (std::isfinite(value)) return fmt::format("{}", value);
  if (value == unbounded) return "null";
  throw std::invalid_argument(fmt::format("a problem holds {} where it needs a finite number", value));
}

template <typename Enum, std::size_t size>
std::string_view word(const std::array<std::string_view, size>& words, Enum value) {
  return words.at(static_cast<std::size_t>(value));
}

bool has_logic(const Problem& problem) {
  const auto is_new = [&](const Definition& helper) {
    return helper.kind > Definition::Kind::product || !problem.is_first_stage(helper.factor);
  };
  return std::ranges::any_of(problem.definitions, is_new) || has_conditions(problem);
}

/// Writes one variable, row or change a line, so that the file can be read, searched and compared by lines.
class ProblemWriter {
 public:
  explicit ProblemWriter(const Problem& problem) : problem_(problem) {
    names_.reserve(problem.variables.size());
    for (const Variable& variable : problem.variables) names_.push_back(json_string(variable.name));
  }

  std::string write() {
    put("{{\n  \"format\": \"{}\",\n  \"source\": {},\n",
        has_logic(problem_) ? problem_json::logic_format : problem_json::format, json_string(problem_.source));
    put("  \"deciders\": \"{}\",\n  \"variables\": ", word(problem_json::deciders, problem_.deciders));
    put_list(problem_.variables, "  ", &ProblemWriter::put_variable);
    put(",\n  \"rows\": ");
    put_list(problem_.rows, "  ", &ProblemWriter::put_row);
    put_objective("leader", problem_.leader);
    put_objective("follower", problem_.follower);
    put(",\n  \"scenarios\": ");
    put_list(problem_.scenarios, "  ", &ProblemWriter::put_scenario);
    put(",\n  \"risk\": {{\"expectation\": {}, \"worst_case\": {}, \"cvar\": ", number(problem_.risk.expectation),
        number(problem_.risk.worst_case));
    put_list(problem_.risk.cvar, "  ", &ProblemWriter::put_cvar);
    put("}}");
    if (problem_.sample)
      put(",\n  \"sample\": {{\"size\": {}, \"seed\": {}}}", problem_.sample->size, problem_.sample->seed);
    put("\n}}\n");
    return std::move(text_);
  }

 private:
  template <typename... Arguments>
  void put(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) {
    text_ += fmt::format(pattern, std::forward<Arguments>(arguments)...);
  }

  template <typename Item>
  void put_list(const std::vector<Item>& items, std::string_view indent, void (ProblemWriter::*put_item)(const Item&)) {
    put("[");
    for (const Item& item : items) {
      put("{}\n{}  {{", &item == items.data() ? "" : ",", indent);
      (this->*put_item)(item);
      put("}}");
    }
    if (!items.empty()) put("\n{}", indent);
    put("]");
  }

  void put_terms(const std::vector<Term>& terms) {
    put(", \"terms\": {{");
    for (const Term& term : terms)
      put("{}{}: {}", &term == terms.data() ? "" : ", ", names_[term.column], number(term.coefficient));
    put("}}");
  }

  void put_bounds_and_line(double lower, double upper, int line) {
    put(", \"lower\": {}, \"upper\": {}", number(lower, -infinity), number(upper, infinity));
    if (line != 0) put(", \"line\": {}", line);
  }

  void put_definition(const Definition& helper) {
    using enum Definition::Kind;
    put(", \"{}\": {{", word(definition_names, helper.kind));
    const std::string& factor = names_[helper.factor];
    switch (helper.kind) {
      case digit: put("\"of\": {}, \"place\": {}", factor, helper.other); break;
      case product: put("\"of\": {}, \"times\": {}", factor, names_[helper.other]); break;
      case maximum:
      case minimum: put("\"row\": {}, \"rows\": {}", helper.row, helper.rows); break;
      case choice: put("\"of\": {}, \"row\": {}", factor, helper.row); break;
      case segment: put("\"row\": {}", helper.row); break;
      case positive: put("\"of\": {}", factor); break;
    }
    put("}}");
  }

  void put_variable(const Variable& variable) {
    const auto column = static_cast<int>(&variable - problem_.variables.data());
    put("\"name\": {}, \"stage\": {}, \"integer\": {}", names_[column], problem_.is_first_stage(column) ? 1 : 2,
        variable.integer);
    if (variable.helper) put(", \"helper\": true");
    if (const Definition* const helper = definition_of(problem_, column)) put_definition(*helper);
    put_bounds_and_line(variable.lower, variable.upper, variable.line);
  }

  void put_row(const Row& row) {
    put("\"name\": {}, \"role\": \"{}\"", json_string(row.name), word(problem_json::roles, row.role));
    if (row.helper) put(", \"helper\": true");
    if (const std::optional<Condition>& condition = row.condition)
      put(", \"condition\": {{\"variable\": {}, \"value\": {:d}}}", names_[condition->column], condition->value);
    put_terms(row.terms);
    put_bounds_and_line(row.lower, row.upper, row.line);
  }

  void put_objective(std::string_view key, const Objective& objective) {
    put(",\n  \"{}\": {{\"name\": {}, \"sense\": \"{}\"", key, json_string(objective.name),
        word(problem_json::senses, objective.sense));
    put_terms(objective.terms);
    put(", \"constant\": {}}}", number(objective.constant));
  }

  void put_scenario(const Scenario& scenario) {
    put("\"name\": {}, \"probability\": {}, \"changes\": ", json_string(scenario.name), number(scenario.probability));
    put_list(scenario.changes, "    ", &ProblemWriter::put_change);
  }

  void put_change(const Change& change) {
    const TargetShape shape = shape_of(change.target);
    put("\"target\": \"{}\"", word(problem_json::targets, change.target));
    if (shape.has_row) put(", \"row\": {}", change.row);
    if (shape.has_variable) put(", \"variable\": {}", names_[change.column]);
    put(", \"value\": {}", number(change.value, shape.unbounded));
  }

  void put_cvar(const Risk::Cvar& cvar) {
    put("\"weight\": {}, \"level\": {}", number(cvar.weight), number(cvar.level));
  }

  const Problem& problem_;
  std::vector<std::string> names_;  ///< The variables', as JSON strings.
  std::string text_;
};

}  // namespace

std::string write_problem_json(const Problem& problem) { return ProblemWriter(problem).write(); }

}  // namespace mlv
