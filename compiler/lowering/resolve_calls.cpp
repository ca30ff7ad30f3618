#include <algorithm>

#include <fmt/core.h>

#include "compiler/lowering/functions.hpp"
#include "compiler/lowering/resolver.hpp"
#include "grammar/suggest.hpp"

namespace mlv::lowering {
namespace {

const Function* find(std::span<const Function> table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &Function::name);
  return found == table.end() ? nullptr : &*found;
}

std::string suggestion(std::span<const Function> table, std::string_view word) {
  std::vector<std::string> names;
  std::string all;
  for (const Function& function : table) {
    names.emplace_back(function.name);
    all += fmt::format("{}{}", all.empty() ? "" : ", ", function.name);
  }
  const auto meant = closest(word, names);
  return meant ? fmt::format("did you mean '{}'?", *meant) : "choose from " + all;
}

Fault misuse(const SyntaxNode& call, const Function& function) {
  return {call.span, "arguments", fmt::format("'{}' does not take these arguments", function.name),
          fmt::format("write it as {}", function.usage)};
}

void check_count(const SyntaxNode& call, const Function& function) {
  const std::uint32_t count = call.child_count - 1;
  if (count < function.least || count > function.most) throw misuse(call, function);
}

void require_linear(const Expr& call, std::string_view name) {
  const auto has_variables = [](const Expr& operand) { return operand.type == Type::linear; };
  if (std::ranges::none_of(call.operands, has_variables)) return;
  throw Fault{call.span, "nonlinear", fmt::format("'{}' of a variable is not linear", name),
              "add a variable for the result and bound it with constraints, as 't >= a' and 't >= b' do for max(a, b)"};
}

}  // namespace

void Resolver::unknown_function(const SyntaxNode& name) const {
  const std::string_view word = tree_.spelling(name);
  if (globals_.symbols.contains(word) || find_local(word) != nullptr) {
    throw Fault{name.span, "unknown-function", fmt::format("'{}' is not a function", word),
                fmt::format("write {0}[...] for a subscript, or {0} * (...) to multiply", word)};
  }
  if (const Function* law = find(distributions, word)) {
    throw Fault{name.span, "unknown-function", fmt::format("'{}' is a distribution, and cannot stand here", word),
                fmt::format("declare random data with it: 'random d ~ {};'", law->usage)};
  }
  if (globals_.excused.contains(word)) throw AlreadyReported{};
  throw Fault{name.span, "unknown-function", fmt::format("unknown function {}", quoted(name.span)),
              suggestion(functions, word)};
}

Expr Resolver::call(const SyntaxNode& node) {
  const SyntaxNode& name = tree_.children(node).front();
  const std::span<const SyntaxNode> arguments = tree_.children(node).subspan(1);
  const Function* function = find(functions, tree_.spelling(name));
  if (function == nullptr) unknown_function(name);
  const Op op = function->op;
  Expr expr{.op = op};
  if (arguments.size() == 1 && arguments[0].kind == Syntax::generator &&
      (op == Op::sum_over || op == Op::min || op == Op::max)) {
    const Op over = op == Op::min ? Op::min_over : op == Op::max ? Op::max_over : op;
    expr = generator(arguments[0], over, [&](const SyntaxNode& body) { return quantity(body); });
  } else {
    if (op == Op::sum_over || (op == Op::cvar && !in_risk_)) throw misuse(node, *function);
    check_count(node, *function);
    for (const SyntaxNode& argument : arguments)
      expr.operands.push_back(op == Op::card ? set(argument) : quantity(argument));
  }
  expr.span = node.span;
  for (const Expr& operand : expr.operands) use_as_number(operand);
  if (op == Op::sum_over) {
    expr.type = expr.operands.front().type;
    return expr;
  }
  require_linear(expr, function->name);
  if (op == Op::cvar) expr.type = Type::linear;
  return expr;
}

Expr Resolver::outcomes(const SyntaxNode& node) {
  if (node.kind != Syntax::list) {
    throw Fault{node.span, "arguments", "'discrete' takes lists in brackets",
                "write it as discrete([4, 6], [0.5, 0.5]) or discrete([v[k] for k in K], [p[k] for k in K])"};
  }
  const std::span<const SyntaxNode> items = tree_.children(node);
  if (items.size() != 1 || items[0].kind != Syntax::generator) return of_scalars(node, Op::list, "a distribution");
  return generator(items[0], Op::list_over, [&](const SyntaxNode& body) { return scalar(body, "a distribution"); });
}

Expr Resolver::distribution(const SyntaxNode& node) {
  const SyntaxNode& name = node.kind == Syntax::call ? tree_.children(node).front() : node;
  const Function* law = find(distributions, tree_.spelling(name));
  if (law == nullptr) {
    throw Fault{name.span, "unknown-distribution", fmt::format("{} is not a distribution", quoted(name.span)),
                suggestion(distributions, tree_.spelling(name))};
  }
  if (node.kind != Syntax::call) throw misuse(node, *law);
  check_count(node, *law);
  const std::size_t mark = random_mentions_.size();
  Expr expr{.op = law->op, .span = node.span};
  for (const SyntaxNode& argument : tree_.children(node).subspan(1)) {
    expr.operands.push_back(law->op == Op::discrete ? outcomes(argument) : scalar(argument, "a distribution"));
  }
  forbid_random(mark, "a distribution", "draw independent data, and combine it in a 'param'");
  return expr;
}

}  // namespace mlv::lowering
