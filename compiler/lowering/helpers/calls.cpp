#include "compiler/lowering/helpers/calls.hpp"

#include <algorithm>

#include "compiler/problem/change.hpp"
#include "compiler/problem/realise.hpp"
#include "grammar/fault_log.hpp"

namespace mlv::lowering {
namespace {

using Target = Change::Target;

std::string key_of(Op op, std::span<const Form> arguments) {
  std::string key;
  append_bytes(key, op);
  for (const Form& argument : arguments) {
    append_bytes(key, argument.terms.size());
    append_bytes(key, argument.constant);
    for (const Term& term : argument.terms) {
      append_bytes(key, term.column);
      append_bytes(key, term.coefficient);
    }
  }
  return key;
}

std::vector<Form> arguments_in(const Call& call, const Call::Outcome& outcome, std::size_t width) {
  std::vector<Form> arguments = call.arguments;
  arguments.resize(outcome.count);
  for (const auto& [target, argument, column, value] : outcome.changes) {
    if (target == Target::coefficient) {
      set_coefficient(arguments[argument].terms, column, value);
    } else {
      arguments[argument].constant = value;
    }
  }
  arguments.resize(width, Form(arguments.front()));
  return arguments;
}

}  // namespace

bool Presence::has(int scenario) const { return is_certain || std::ranges::binary_search(scenarios, scenario); }

std::size_t Call::width() const {
  std::size_t most = arguments.size();
  for (const Outcome& outcome : outcomes) most = std::max(most, outcome.count);
  return most;
}

std::vector<int> Call::placeholders(const HelperTable& helpers) const {
  std::vector<int> columns;
  const auto see = [&](int one) {
    if (helpers.call_of(one) >= 0) columns.push_back(one);
  };
  for (const Form& argument : arguments) {
    for (const Term& term : argument.terms) see(term.column);
  }
  for (const Outcome& outcome : outcomes) {
    for (const Change& change : outcome.changes) see(change.column);
  }
  std::ranges::sort(columns);
  columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
  return columns;
}

void Call::for_each_outcome(const Visit& visit, int scenarios) const {
  const std::size_t count = width();
  const std::vector<Form> first = arguments_in(*this, {.count = arguments.size()}, count);
  visit(0, first);
  int next = 1;
  for (const Outcome& outcome : outcomes) {
    for (; next < std::min(scenarios, outcome.scenario); ++next) visit(next, first);
    visit(outcome.scenario, arguments_in(*this, outcome, count));
    next = outcome.scenario + 1;
  }
  for (; next < scenarios; ++next) visit(next, first);
}

int Calls::record(Op op, Span place, std::string_view text, std::vector<Form> arguments, std::string identity) {
  const bool is_random = !identity.empty();
  const int next = static_cast<int>(calls_.size());
  const auto [known, is_new] = is_random ? by_identity_.try_emplace(std::move(identity), next)
                                         : by_arguments_.try_emplace(key_of(op, arguments), next);
  if (!is_new) {
    Call& call = calls_[known->second];
    if (is_random && std::exchange(call.last_scenario, scenario_) != scenario_) add_outcome(call, arguments);
    return known->second;
  }
  bool is_first_stage = !is_random;
  for (const Form& argument : arguments) {
    numbers_ += argument.terms.size() + 1;
    for (const Term& term : argument.terms) is_first_stage = is_first_stage && helpers_.is_first_stage(term.column);
  }
  const int column = helpers_.add({.definition = {.kind = Definition::Kind::maximum},
                                   .variable = {.name = excerpt(text)},
                                   .place = place,
                                   .role = is_first_stage ? RowRole::first_stage : RowRole::second_stage,
                                   .call = next});
  calls_.push_back({op, place, std::move(arguments), column, scenario_});
  return next;
}

void Calls::add_outcome(Call& call, std::span<const Form> arguments) {
  Call::Outcome outcome{scenario_, arguments.size()};
  const Form none;
  for (int k = 0; k < std::ssize(arguments); ++k) {
    const Form& first = k < std::ssize(call.arguments) ? call.arguments[k] : none;
    add_differences(outcome.changes, Target::coefficient, k, arguments[k].terms, first.terms);
    add_difference(outcome.changes, {Target::row_lower, k, -1, arguments[k].constant}, first.constant);
  }
  numbers_ += outcome.changes.size();
  if (!outcome.changes.empty() || outcome.count != call.arguments.size()) call.outcomes.push_back(std::move(outcome));
}

void Calls::note_uses(std::span<const int> calls, Stage block, bool is_random) {
  for (const int number : calls) {
    Presence& presence = block == Stage::first ? calls_[number].in_first_block : calls_[number].in_second_block;
    if (!is_random) presence = {.is_certain = true};
    if (!presence.has(scenario_)) presence.scenarios.push_back(scenario_);
  }
}

/// A call that only a later scenario has may be numbered after one that it stands in. Chains of `let`s nest calls
/// without limit, so this keeps a stack of its own.
std::vector<int> Calls::inner_first() const {
  std::vector<int> order;
  std::vector<bool> is_seen(calls_.size());
  std::vector<std::pair<int, std::vector<int>>> path;
  const auto enter = [&](int number) {
    if (!is_seen[number]) path.emplace_back(number, calls_[number].placeholders(helpers_));
    is_seen[number] = true;
  };
  for (int root = 0; root < std::ssize(calls_); ++root) {
    for (enter(root); !path.empty();) {
      auto& [number, inner] = path.back();
      if (inner.empty()) {
        order.push_back(number);
        path.pop_back();
      } else {
        const int column = inner.back();
        inner.pop_back();
        enter(helpers_.call_of(column));
      }
    }
  }
  return order;
}

}  // namespace mlv::lowering
