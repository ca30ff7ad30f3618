#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <string_view>
#include <vector>

#include "compiler/lowering/value.hpp"
#include "grammar/syntax.hpp"
#include "mlv/compile_options.hpp"
#include "mlv/problem.hpp"

/// A model with every name resolved and every expression typed, ready to be evaluated many times.
namespace mlv::lowering {

enum class Type : std::uint8_t {
  scalar,  ///< A number or a string; a condition is 1 or 0.
  linear,  ///< Has variables.
  set,
  tuple,
};

enum class Op : std::uint8_t {
  constant,
  local,  ///< `ref` is the slot of a name that an index binds.
  // `ref` is a symbol, and the operands are its subscripts.
  parameter,
  variable,
  form,  ///< A `let` with variables, or an objective.
  named_set,
  // `ref` is an index, and the operand is evaluated for each of its elements.
  sum_over,
  min_over,
  max_over,
  set_over,
  list_over,
  // Chains, whose operands carry their links.
  sum,
  product,
  set_chain,
  comparison,
  conjunction,
  disjunction,
  // Other operators.
  membership,
  negation,
  power,
  conditional,
  range,
  // Literals.
  tuple,
  set_literal,
  list,
  map,        ///< Keys and values take turns.
  fixed_set,  ///< Its operand uses no outer index, and is evaluated once. `ref` counts these.
  // Functions.
  abs,
  floor,
  ceil,
  round,
  sqrt,
  exp,
  log,
  mod,
  card,
  min,
  max,
  piecewise,
  // Risk measures, which act as the variables of the `risk` statement.
  expectation,
  worst_case,
  cvar,
  // Distributions.
  discrete,
  bernoulli,
  integer_uniform,
  uniform,
  normal,
  lognormal,
  poisson,
};

struct Expr {
  Op op = Op::constant;
  Type type = Type::scalar;
  Link link = Link::none;
  std::uint8_t arity = 1;  ///< Of a tuple or of a set's elements; 0 for {}, which fits any.
  int ref = 0;
  Span span;
  Value value{0.0};
  std::vector<Expr> operands;
};

/// One loop of an index. It writes each element of its set to `arity` slots.
struct Entry {
  Expr set;
  int first_slot = 0;
  int arity = 1;
  bool is_subscript = false;  ///< A single element, as in a scenario's yield["wheat"].
  std::vector<Expr> filters;
  /// Where a filter asks that this column equal a value known before the loop, only those elements are visited.
  int key_column = 0;
  std::optional<Expr> key;
};

struct Index {
  std::vector<Entry> entries;
  std::vector<int> slots;  ///< Of all entries, in order: together they hold the key.
  Span span;
};

/// Where a statement stands. Leader and follower are the first and the second stage.
enum class Stage : std::uint8_t { none, first, second };

struct Symbol {
  enum class Kind : std::uint8_t { set, param, random, variable, let, objective };

  Kind kind = Kind::param;
  std::string_view name;  ///< Empty for an objective without one.
  Span span;              ///< Of the name.
  const SyntaxNode* syntax = nullptr;
  Stage stage = Stage::none;

  bool resolved = false;
  Type type = Type::scalar;
  int element_arity = 1;                  ///< Of a set.
  std::vector<std::string_view> columns;  ///< Of a set that names its elements' parts.
  bool is_random = false;
  bool is_second_stage = false;  ///< Is, or mentions, a variable of the second stage.
  Index index;
  std::optional<Expr> value;
  std::optional<Expr> fallback;
  std::optional<Expr> distribution;
  std::vector<Expr> bounds;  ///< Each linked by at_least or at_most.
  bool integer = false;
  bool binary = false;
  bool has_faulty_bounds = false;

  bool is_mentioned = false;
  // What a parameter is used as tells what a text in its data is: a mistake, or a string.
  bool is_used_as_number = false;
  bool is_used_as_element = false;
};

struct Constraint {
  std::string_view name;
  const SyntaxNode* syntax = nullptr;
  Stage stage = Stage::none;
  Index index;
  /// What stands before '==>': data, or else a comparison of type linear whose operands are to be equal.
  std::optional<Expr> condition;
  std::vector<Expr> sides;  ///< Each but the first linked by at_most, at_least or equal. Empty after an error.
};

struct Assignment {
  int symbol = 0;
  std::optional<Index> index;  ///< Without one, the whole symbol is set.
  Expr value;
};

struct ScenarioBlock {
  std::string_view name;
  Span span;  ///< Of the name.
  const SyntaxNode* syntax = nullptr;
  bool resolved = false;
  Index index;
  std::optional<Expr> probability;
  std::vector<Assignment> assignments;
};

struct Block {
  const SyntaxNode* syntax = nullptr;  ///< Null where the model has no such block.
  std::optional<int> objective;        ///< A symbol.
  Sense sense = Sense::minimize;
};

struct Model {
  std::string_view text;
  SizeLimits limits;
  Strings strings;
  std::vector<Symbol> symbols;  ///< In the order of the text.
  std::vector<int> order;       ///< The symbols, each after all that it needs.
  std::vector<Constraint> constraints;
  std::vector<ScenarioBlock> scenarios;
  std::vector<const SyntaxNode*> data_statements;
  Block first;
  Block second;
  Deciders deciders = Deciders::one;
  const SyntaxNode* risk_syntax = nullptr;
  std::optional<Expr> risk;
  /// A statement outside the blocks could not be read, so whatever the model seems to lack may be there.
  bool has_gaps = false;

  std::deque<Index> generators;
  std::vector<std::string_view> slot_names;  ///< Empty where an entry binds no name.
  int fixed_sets = 0;
};

}  // namespace mlv::lowering
