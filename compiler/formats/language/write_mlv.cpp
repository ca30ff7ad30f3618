#include "compiler/formats/language/write_mlv.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "compiler/formats/file_names.hpp"
#include "compiler/formats/flat/append.hpp"
#include "compiler/formats/language/spelling.hpp"
#include "compiler/formats/random_places.hpp"
#include "compiler/problem/realise.hpp"
#include "compiler/problem/reformulations/tightening.hpp"
#include "compiler/problem/risk.hpp"
#include "compiler/problem/structure.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv::language {
namespace {

using Target = Change::Target;

/// The variables or the scenarios that one statement declares.
struct Family {
  std::string name;
  std::vector<int> members;
  std::vector<Subscripts> entries;

  void add(int member, Subscripts subscripts) {
    members.push_back(member);
    entries.push_back(std::move(subscripts));
  }
};

/// Names that the language allows go first, so that each keeps its spelling.
void name_families(std::vector<Family>& families, Scope& scope) {
  for (const Family& family : families) scope.set_aside(family.name);
  for (Family& family : families) family.name = scope.claim(family.name);
}

/// Variables of one base, stage, kind and number of subscripts.
std::vector<Family> variable_families(const Problem& problem) {
  std::vector<Family> families;
  std::map<std::tuple<std::string, bool, bool, std::size_t>, std::size_t> numbers;
  for (int column = 0; column < problem.size(); ++column) {
    ParsedName name = parse_name(problem.variables[column].name);
    const auto [at, is_new] = numbers.try_emplace(
        {name.base, problem.is_first_stage(column), problem.variables[column].integer, name.subscripts.size()},
        families.size());
    if (is_new) families.push_back({name.base});
    families[at->second].add(column, std::move(name.subscripts));
  }
  return families;
}

/// Runs of scenarios with one base and as many subscripts, which keeps their order.
std::vector<Family> scenario_families(const Problem& problem) {
  std::vector<Family> families;
  for (int number = 0; number < std::ssize(problem.scenarios); ++number) {
    ParsedName name = parse_name(problem.scenarios[number].name);
    if (families.empty() || name.subscripts.empty() || families.back().name != name.base ||
        families.back().entries.front().size() != name.subscripts.size()) {
      families.push_back({name.base});
    }
    families.back().add(number, std::move(name.subscripts));
  }
  return families;
}

/// Makes the leader's objective that of stage 1 alone, which is not random, and leaves all changes to stage 2's.
void part_objectives(Problem& problem) {
  Objective& first = problem.leader;
  Objective& second = problem.follower;
  second.sense = first.sense;
  first.constant -= second.constant;
  first.terms.reserve(first.terms.size() + second.terms.size());
  for (const Term& term : second.terms) first.terms.push_back({term.column, -term.coefficient});
  normalise(first.terms);
  for (Scenario& scenario : problem.scenarios) {
    std::erase_if(scenario.changes, [](const Change& change) {
      return change.target == Target::follower_cost || change.target == Target::follower_constant;
    });
    for (Change& change : scenario.changes) {
      if (change.target != Target::leader_cost && change.target != Target::leader_constant) continue;
      change.value -= core_value(problem, change);
      change.target = change.target == Target::leader_cost ? Target::follower_cost : Target::follower_constant;
    }
  }
}

/// A leader's row whose condition is the follower's, which the language cannot state; or null.
const Row* find_late_condition(const Problem& problem) {
  const auto found = std::ranges::find_if(problem.rows, [&](const Row& row) {
    return row.role == RowRole::coupling && row.condition && !problem.is_first_stage(row.condition->column);
  });
  return found == problem.rows.end() ? nullptr : &*found;
}

std::string risk_text(const Risk& risk) {
  std::string text;
  const auto add = [&text](double weight, const std::string& measure) {
    if (weight > 0) append(text, text.empty() ? "" : " + ", weight == 1 ? "" : literal(weight) + " * ", measure);
  };
  add(risk.expectation, "expectation");
  add(risk.worst_case, "worst_case");
  for (const Risk::Cvar& cvar : risk.cvar) add(cvar.weight, fmt::format("cvar({})", literal(cvar.level)));
  return "\nrisk " + text + ";\n";
}

class ModelWriter {
 public:
  explicit ModelWriter(Problem problem)
      : problem_(std::move(problem)),
        shapes_(row_shapes(problem_)),
        places_(random_places(problem_)),
        random_names_(places_.size()),
        families_(variable_families(problem_)),
        references_(problem_.size()) {
    name_families(families_, scope_);
    for (const Family& family : families_) {
      for (std::size_t k = 0; k < family.members.size(); ++k) {
        references_[family.members[k]] = subscripted(family.name, family.entries[k]);
      }
    }
    for (Objective* objective : {&problem_.leader, &problem_.follower}) {
      if (!objective->name.empty()) objective->name = scope_.claim(objective->name);
    }
    for (const Row& row : problem_.rows) row_scope_.set_aside(row.name);
  }

  std::string write() {
    const bool has_follower = problem_.deciders != Deciders::one;
    const Objective& second = problem_.follower;
    append_block(has_follower ? "leader" : "stage 1", true);
    if (has_follower || structure_of(problem_).has_second_stage || !places_.empty() || !second.terms.empty() ||
        second.constant != 0) {
      append_block(!has_follower                               ? "stage 2"
                   : problem_.deciders == Deciders::optimistic ? "follower"
                                                               : "follower pessimistic",
                   false);
    }
    append_scenarios();
    if (!is_expectation(problem_.risk)) text_ += risk_text(problem_.risk);
    std::string head = "# " + signature_of("mlv");
    if (const std::optional<Sample>& sample = problem_.sample) {
      head += fmt::format("# The scenarios were drawn with --samples {} --seed {}.\n", sample->size, sample->seed);
    }
    for (const std::string* part : {&data_.sets(), &data_.data()}) append(head, part->empty() ? "" : "\n", *part);
    return head + text_;
  }

 private:
  /// The first random place that is not before this one.
  [[nodiscard]] std::size_t place_from(const Change& place) const {
    return std::ranges::lower_bound(places_, place_of(place), {}, place_of) - places_.begin();
  }

  [[nodiscard]] std::optional<std::size_t> find_place(const Change& place) const {
    const std::size_t at = place_from(place);
    return at < places_.size() && place_of(places_[at]) == place_of(place) ? std::optional(at) : std::nullopt;
  }

  const std::string& declare_random(std::size_t place, std::string_view name) {
    return random_names_[place] = data_.declare("random", name, {}, {}, {&places_[place].value, 1});
  }

  /// A literal, or new random data.
  std::string number_at(const Change& place, std::string_view owner, std::string_view part) {
    const std::optional<std::size_t> at = find_place(place);
    return at ? declare_random(*at, fmt::format("{}_{}", owner, part)) : literal(core_value(problem_, place));
  }

  /// One side of a family's bounds, or nothing where it has none. `bound_names` is set where the text needs them.
  std::string bound_of(const Family& family, const Domain& domain, Target side, Subscripts& bound_names) {
    const bool is_lower = side == Target::variable_lower;
    std::vector<double> values;
    values.reserve(family.members.size());
    bool is_random = false;
    for (const int column : family.members) {
      values.push_back(core_value(problem_, {side, -1, column}));
      is_random = is_random || find_place({side, -1, column});
    }
    const std::string comparison = is_lower ? " >= " : " <= ";
    if (!is_random && std::ranges::count(values, values.front()) == std::ssize(values)) {
      return std::isinf(values.front()) ? "" : comparison + literal(values.front());
    }
    const std::string name = data_.declare(
        is_random ? "random" : "param", family.name + (is_lower ? "_lower" : "_upper"), domain, family.entries, values);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (const auto at = find_place({side, -1, family.members[k]}))
        random_names_[*at] = subscripted(name, family.entries[k]);
    }
    bound_names = data_.bound_names(family.entries.front().size());
    return comparison + subscripted(name, bound_names);
  }

  void append_variables(const Family& family) {
    const Domain domain = data_.domain_of(family.entries);
    Subscripts bound_names;
    std::string attributes = problem_.variables[family.members.front()].integer ? " integer" : "";
    attributes += bound_of(family, domain, Target::variable_lower, bound_names);
    attributes += bound_of(family, domain, Target::variable_upper, bound_names);
    append(text_, "  var ", family.name, bound_names.empty() ? domain.index() : domain.index(bound_names),
           attributes == " integer >= 0 <= 1" ? " binary" : attributes, ";\n");
  }

  void append_term(bool& is_first, bool is_negative, const std::string& term) {
    append_wrapped(text_, (is_first ? (is_negative ? "-" : "") : (is_negative ? "- " : "+ ")) + term);
    is_first = false;
  }

  /// The terms of a row or an objective, with those that only a scenario has. True where there are none.
  bool append_terms(const std::vector<Term>& terms, Target target, int row, std::string_view owner) {
    bool is_first = true;
    std::size_t place = place_from({target, row, 0});
    auto term = terms.begin();
    while (true) {
      const bool has_place = place < places_.size() && places_[place].row == row && places_[place].target == target;
      if (has_place && (term == terms.end() || places_[place].column <= term->column)) {
        const int column = places_[place].column;
        const std::string& factor =
            declare_random(place++, fmt::format("{} {}", owner, problem_.variables[column].name));
        append_term(is_first, false, factor + " * " + references_[column]);
        if (term != terms.end() && term->column == column) ++term;
      } else if (term != terms.end()) {
        const double size = std::abs(term->coefficient);
        append_term(is_first, term->coefficient < 0,
                    (size == 1 ? "" : literal(size) + " * ") + references_[term->column]);
        ++term;
      } else {
        return is_first;
      }
    }
  }

  void append_row(int number) {
    const Row& row = problem_.rows[number];
    const RowShape& shape = shapes_[number];
    const std::string owner = row.name.empty() ? fmt::format("row{}", number + 1) : row_scope_.claim(row.name);
    append(text_, "  constraint", row.name.empty() ? "" : " " + owner + ":");
    if (const std::optional<Condition>& condition = row.condition)
      append_wrapped(text_, references_[condition->column] + (condition->value ? " == 1 ==>" : " == 0 ==>"));
    const bool is_range = shape.has_lower && shape.has_upper && !shape.is_equality;
    if (is_range) append_wrapped(text_, number_at({Target::row_lower, number}, owner, "lower") + " <=");
    if (append_terms(row.terms, Target::coefficient, number, owner)) append_wrapped(text_, "0");
    // An equality's lower side stands for both, so its upper side gets no name.
    const bool by_lower = shape.has_lower && !is_range;
    const std::string side =
        number_at({by_lower ? Target::row_lower : Target::row_upper, number}, owner, is_range ? "upper" : "rhs");
    append_wrapped(text_, (shape.is_equality ? "== " : by_lower ? ">= " : "<= ") + side);
    text_ += ";\n";
  }

  void append_objective(bool is_first_stage) {
    const Objective& objective = is_first_stage ? problem_.leader : problem_.follower;
    const std::string owner = !objective.name.empty()                                ? objective.name
                              : is_first_stage || problem_.deciders == Deciders::one ? "cost"
                                                                                     : "follower_cost";
    append(text_, objective.sense == Sense::minimize ? "  minimize" : "  maximize",
           objective.name.empty() ? "" : " " + owner + ":");
    bool is_first =
        append_terms(objective.terms, is_first_stage ? Target::leader_cost : Target::follower_cost, -1, owner);
    const Change constant{is_first_stage ? Target::leader_constant : Target::follower_constant};
    if (find_place(constant)) {
      append_term(is_first, false, number_at(constant, owner, "constant"));
    } else if (is_first || objective.constant != 0) {
      append_term(is_first, objective.constant < 0, literal(std::abs(objective.constant)));
    }
    text_ += ";\n";
  }

  void append_block(std::string_view title, bool is_first_stage) {
    append(text_, "\n", title, " {\n");
    for (const Family& family : families_) {
      if (problem_.is_first_stage(family.members.front()) == is_first_stage) append_variables(family);
    }
    for (int row = 0; row < std::ssize(problem_.rows); ++row) {
      if ((problem_.rows[row].role != RowRole::second_stage) == is_first_stage) append_row(row);
    }
    append_objective(is_first_stage);
    text_ += "}\n";
  }

  /// One block. Where its scenarios differ, a parameter holds their values.
  void append_scenario_block(const Family& family, bool states_probability) {
    std::map<std::size_t, std::vector<double>> changed;
    std::vector<double> probabilities;
    probabilities.reserve(family.members.size());
    for (const int member : family.members) {
      for (const Change& change : problem_.scenarios[member].changes) {
        const std::optional<std::size_t> at = find_place(change);
        if (!at || random_names_[*at].empty() || change.value == places_[*at].value) continue;
        changed.try_emplace(*at, family.members.size(), places_[*at].value).first->second[probabilities.size()] =
            change.value;
      }
      probabilities.push_back(problem_.scenarios[member].probability);
    }
    const Domain domain = data_.domain_of(family.entries);
    const Subscripts bound_names = data_.bound_names(family.entries.front().size());
    const auto value_of = [&](const std::string& what, const std::vector<double>& values) {
      if (std::ranges::count(values, values.front()) == std::ssize(values)) return literal(values.front());
      return subscripted(data_.declare("param", family.name + " " + what, domain, family.entries, values), bound_names);
    };
    append(text_, "scenario ", family.name, domain.index(bound_names));
    if (states_probability) append(text_, " probability ", value_of("probability", probabilities));
    text_ += changed.empty() ? " {" : " {\n";
    for (const auto& [at, values] : changed) {
      append(text_, "  ", random_names_[at], " = ", value_of(random_names_[at], values), ";\n");
    }
    text_ += "}\n";
  }

  void append_scenarios() {
    const std::vector<Scenario>& scenarios = problem_.scenarios;
    if (scenarios.size() == 1 && scenarios.front().name == "base" && places_.empty()) return;
    std::vector<Family> families = scenario_families(problem_);
    Scope scope;
    name_families(families, scope);
    const bool are_alike =
        std::ranges::count(scenarios, scenarios.front().probability, &Scenario::probability) == std::ssize(scenarios);
    text_ += "\n";
    for (const Family& family : families) append_scenario_block(family, !are_alike);
  }

  Problem problem_;
  std::vector<RowShape> shapes_;
  std::vector<Change> places_;
  std::vector<std::string> random_names_;  ///< What a scenario assigns to, for each of the places.
  std::vector<Family> families_;
  std::vector<std::string> references_;  ///< Each column as an expression names it.
  Scope scope_;
  Scope row_scope_;
  DataWriter data_{scope_};
  std::string text_;
};

}  // namespace
}  // namespace mlv::language

namespace mlv {

std::string write_mlv(const Problem& problem) {
  Problem restated = language::find_late_condition(problem) == nullptr ? problem : with_derived_constants(problem);
  if (const Row* const row = language::find_late_condition(restated)) {
    throw DiagnosticError(
        {.code = "unsupported-condition",
         .message =
             fmt::format("a model cannot hold the leader's {}: its condition is a variable of the follower, and no "
                         "large enough constant can be derived",
                         row->name.empty() ? "row for a case of this function" : "row '" + row->name + "'"),
         .hint = "bound the variables in it; as it is, this model can be written with --to json",
         .file = problem.source,
         .line = row->line});
  }
  if (problem.deciders == Deciders::one) language::part_objectives(restated);
  return language::ModelWriter(std::move(restated)).write();
}

}  // namespace mlv
