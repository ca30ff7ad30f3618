#include "runtime/algorithms/preparation.hpp"

#include <array>

#include "compiler/problem/reformulations/centring.hpp"
#include "compiler/problem/reformulations/presolve.hpp"
#include "compiler/problem/structure.hpp"

namespace mlv {
namespace {

using Step = std::optional<Reformulation> (*)(const Problem&, const Algorithm&, const Preparation&);

/// `interdiction` reads its game off the rows as they were written, and has reductions of its own.
std::optional<Reformulation> presolve_step(const Problem& problem, const Algorithm& algorithm,
                                           const Preparation& preparation) {
  if (!preparation.stop.is_on(Switch::presolve) || algorithm.name == "interdiction") return std::nullopt;
  using presolve::Keeping;
  return presolved(problem,
                   {preparation.has_point ? Keeping::every_point : Keeping::an_optimum, preparation.stop.checkpoint()});
}

/// For a reformulation that looks at the problem alone.
template <auto Reformulate>
std::optional<Reformulation> plain_step(const Problem& problem, const Algorithm& /*algorithm*/,
                                        const Preparation& /*preparation*/) {
  return Reformulate(problem);
}

/// The one table of reformulations. They compute in floating point, so `rational` gets none.
constexpr auto reformulations = std::to_array<Step>({presolve_step, plain_step<centred>});

}  // namespace

Reformulation prepared_for(const Algorithm& algorithm, Reformulation posed, const Preparation& preparation) {
  if (algorithm.name == rational_name) return posed;
  for (const Step reformulate : reformulations) {
    std::optional<Reformulation> next = reformulate(*posed.problem, algorithm, preparation);
    if (next && (!algorithm.refusal(*next->problem) || !structure_of(*next->problem).has_second_stage))
      posed = composed_of(posed, std::move(*next));
  }
  return posed;
}

}  // namespace mlv
