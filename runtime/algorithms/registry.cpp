#include "runtime/algorithms/registry.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "compiler/problem/conditioning.hpp"
#include "compiler/problem/reformulations/tightening.hpp"
#include "grammar/suggest.hpp"
#include "runtime/algorithms/automatic.hpp"
#include "runtime/algorithms/benders/benders.hpp"
#include "runtime/algorithms/branch_and_cut/branch_and_cut.hpp"
#include "runtime/algorithms/dual_decomposition/dual_decomposition.hpp"
#include "runtime/algorithms/extensive_form/extensive_form.hpp"
#include "runtime/algorithms/integer_l_shaped/integer_l_shaped.hpp"
#include "runtime/algorithms/interdiction/interdiction.hpp"
#include "runtime/algorithms/kkt/kkt.hpp"
#include "runtime/algorithms/l_shaped/l_shaped.hpp"
#include "runtime/algorithms/rational/rational.hpp"
#include "runtime/algorithms/value_function/reformulation.hpp"

namespace mlv {
namespace {

constexpr std::array table{
    Algorithm{"branch-and-cut", branch_and_cut_refusal, branch_and_cut},
    Algorithm{"value-function", reformulation_refusal, solve_reformulation},
    Algorithm{"interdiction", interdiction_refusal, solve_interdiction},
    Algorithm{"kkt", kkt_refusal, solve_kkt},
    Algorithm{"extensive-form", extensive_form_refusal, solve_extensive_form},
    Algorithm{"l-shaped", l_shaped_refusal, l_shaped},
    Algorithm{"integer-l-shaped", integer_l_shaped_refusal, integer_l_shaped},
    Algorithm{"benders", benders_refusal, solve_benders},
    Algorithm{"dual-decomposition", dual_decomposition_refusal, dual_decomposition},
    Algorithm{rational_name, rational_refusal, solve_rational},
};

const Algorithm& named(std::string_view name) {
  const auto* const found = std::ranges::find(table, name, &Algorithm::name);
  if (found != table.end()) return *found;
  std::vector<std::string> names{"auto"};
  for (const Algorithm& algorithm : table) names.emplace_back(algorithm.name);
  const std::optional<std::string> nearest = closest(name, names);
  throw DiagnosticError({.code = "unknown-algorithm",
                         .message = fmt::format("there is no algorithm '{}'", name),
                         .hint = nearest ? fmt::format("did you mean '{}'?", *nearest)
                                         : fmt::format("choose one of {}", fmt::join(names, ", "))});
}

}  // namespace

std::span<const Algorithm> algorithms() { return table; }

std::vector<std::string> algorithms_for(const Problem& problem) {
  const std::optional<Problem> tight = tightened(problem);
  const Problem& posed = tight ? *tight : problem;
  const Conditioning conditioning = conditioning_of(posed);
  std::vector<std::string> names;
  for (const Algorithm& algorithm : table) {
    if (algorithm.name == rational_name && conditioning.is_sound() && conditioning.greatest_cost <= widest_cost)
      continue;
    if (!algorithm.refusal(posed) || (tight && !algorithm.refusal(problem))) names.emplace_back(algorithm.name);
  }
  return names;
}

Choice choose_algorithm(const Problem& problem, std::string_view name) {
  const auto refusal_of = [&](std::string_view candidate) { return named(candidate).refusal(problem); };
  Recommendation recommended = name != "auto" ? Recommendation{name}
                               : has_conditions(problem)
                                   ? Recommendation{rational_name, "a constraint has a condition and no constant"}
                                   : recommend(problem, refusal_of);
  Choice choice{&named(recommended.algorithm), std::move(recommended.reason)};
  if (std::optional<Diagnostic> refusal = choice.algorithm->refusal(problem))
    throw DiagnosticError(std::move(*refusal));
  for (const auto& [rival, work, bytes] : recommended.rivals) choice.rivals.push_back({&named(rival), work, bytes});
  return choice;
}

}  // namespace mlv
