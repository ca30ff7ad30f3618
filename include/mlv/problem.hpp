#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace mlv {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

enum class Sense { minimize, maximize };

/// The factor that turns an objective of this sense into one to minimise, and back.
[[nodiscard]] constexpr double sign_of(Sense sense) { return sense == Sense::minimize ? 1.0 : -1.0; }

struct Term {
  int column = 0;
  double coefficient = 0;
  bool operator==(const Term&) const = default;
};

struct Variable {
  std::string name;  ///< As results show it, such as "flow[s,a]". Unique in the problem.
  double lower = -infinity;
  double upper = infinity;
  bool integer = false;
  bool helper = false;  ///< Added by a reformulation, and left out of results.
  int line = 0;         ///< Where Problem::source declares it, or 0.
  bool operator==(const Variable&) const = default;
};

enum class RowRole : std::uint8_t {
  first_stage,   ///< First-stage variables only, and nothing random.
  second_stage,  ///< Part of the second stage's own problem.
  coupling,      ///< The follower ignores it; the leader must make it hold in every scenario. Bilevel problems only.
};

/// "The binary column has this value."
struct Condition {
  int column = 0;
  bool value = true;
  bool operator==(const Condition&) const = default;
};

/// lower <= terms <= upper. Terms are sorted by column, each column once.
struct Row {
  std::string name;  ///< Empty where the user gave none.
  RowRole role = RowRole::first_stage;
  std::vector<Term> terms;
  double lower = -infinity;
  double upper = infinity;
  int line = 0;
  bool helper = false;  ///< Only ties a helper variable to its definition. It holds wherever the user's bounds do.
  /// Makes the row an indicator constraint, which applies only where this holds. It counts as a column of the row.
  std::optional<Condition> condition;
  bool operator==(const Row&) const = default;
};

/// What a helper variable stands for: the true value that the variables before it give it, in each scenario. Helper
/// rows always allow that value. They force it, or leave only slack from which no one can gain.
struct Definition {
  enum class Kind : std::uint8_t {
    digit,     ///< The binary digit, at place `other`, of the first-stage integer `factor` less its least value.
    product,   ///< The binary column `factor` times the column `other`, which is of its stage or a later one.
    maximum,   ///< The least value that meets the lower limits of its rows, in which its coefficient is 1.
    minimum,   ///< Likewise the greatest value that meets their upper limits.
    choice,    ///< 1 where `row` is the first row that attains the maximum or minimum `factor`, else 0.
    segment,   ///< As much as its bounds allow of what the earlier columns leave to the equation `row`.
    positive,  ///< 1 where the column `factor` is above 0, else 0.
  };
  Kind kind = Kind::product;
  int column = 0;  ///< The helper. It comes after the columns that define it.
  int factor = 0;  ///< `column` itself where the kind has no use for it.
  int other = 0;   ///< Likewise.
  int row = 0;     ///< The first of its rows, for the kinds that have any.
  int rows = 0;    ///< How many follow each other from there.
  bool operator==(const Definition&) const = default;
};

/// Coefficients and constant are in the user's sense. Terms are sorted by column, each column once.
struct Objective {
  std::string name;
  Sense sense = Sense::minimize;
  std::vector<Term> terms;
  double constant = 0;
  bool operator==(const Objective&) const = default;
};

/// One number that a scenario replaces in the core. The core need not have a term at that place.
struct Change {
  enum class Target : std::uint8_t {
    coefficient,        ///< At (row, column) of a second-stage or coupling row.
    row_lower,          ///< Of a second-stage or coupling row.
    row_upper,          ///< Likewise.
    variable_lower,     ///< Of a second-stage column.
    variable_upper,     ///< Likewise.
    leader_cost,        ///< Of any column.
    follower_cost,      ///< Of any column.
    leader_constant,    ///< Has no row or column.
    follower_constant,  ///< Likewise.
  };
  Target target = Target::coefficient;
  int row = -1;
  int column = -1;
  double value = 0;
  bool operator==(const Change&) const = default;
};

struct Scenario {
  std::string name;
  double probability = 1;
  std::vector<Change> changes;  ///< In any order, each place at most once.
  bool operator==(const Scenario&) const = default;
};

/// How the scenario costs become one number: a mix whose weights are at least 0 and sum to 1.
struct Risk {
  struct Cvar {
    double weight = 1;
    double level = 0;  ///< In [0, 1): the mean of the worst (1 - level) share of outcomes.
    bool operator==(const Cvar&) const = default;
  };
  double expectation = 1;
  double worst_case = 0;
  std::vector<Cvar> cvar;
  bool operator==(const Risk&) const = default;
};

/// Says that the scenarios are a sample, so that the optimum is an estimate.
struct Sample {
  int size = 0;
  std::uint64_t seed = 0;
  bool operator==(const Sample&) const = default;
};

enum class Deciders : std::uint8_t {
  one,          ///< The same person decides both stages, or there is no second stage.
  optimistic,   ///< A follower who breaks ties for the leader.
  pessimistic,  ///< A follower who breaks ties against the leader.
};

/// The 2SMILP: a first stage, a core second stage, and scenarios as sparse changes to that core.
struct Problem {
  std::string source;  ///< The file that the `line` fields refer to.
  Deciders deciders = Deciders::one;
  std::vector<Variable> variables;  ///< The first stage's, then the second's, each in declaration order.
  int first_stage_size = 0;
  std::vector<Row> rows;
  /// A scenario's whole cost. With one decider that is stage 1's objective plus stage 2's, so the two objectives then
  /// agree in sense and in every second-stage column, in the core and in each scenario.
  Objective leader;
  Objective follower;                                ///< The follower's objective, or stage 2's.
  std::vector<Scenario> scenarios{{"base", 1, {}}};  ///< At least one; the probabilities sum to 1.
  Risk risk;
  std::optional<Sample> sample;
  std::vector<Definition> definitions;  ///< Sorted by column.
  std::vector<std::string> data_files;  ///< Those that the model read.

  [[nodiscard]] int size() const { return static_cast<int>(variables.size()); }
  [[nodiscard]] int second_stage_size() const { return size() - first_stage_size; }
  [[nodiscard]] bool is_first_stage(int column) const { return column < first_stage_size; }
  bool operator==(const Problem&) const = default;
};

/// Values for a problem's variables: the first stage, and the second stage's own columns in each scenario.
struct Point {
  std::vector<double> first_stage;
  std::vector<std::vector<double>> second_stage;
};

}  // namespace mlv
