#include "compiler/lowering/risk.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/data_tolerances.hpp"

namespace mlv::lowering {

Risk evaluate_risk(Evaluator& evaluator, const Expr& mix) {
  const auto refuse = [&](std::string message) {
    throw Fault{mix.span, "risk", std::move(message),
                "use weights >= 0 that sum to 1, as in 'risk 0.5 * expectation + 0.5 * cvar(0.9);'"};
  };
  Form form;
  evaluator.add(mix, 1, form);
  evaluator.finish(form, mix.span);
  if (form.constant != 0) refuse("a number here is not the weight of any risk measure");
  double total = 0;
  for (const Term& term : form.terms) {
    if (term.coefficient < 0) refuse(fmt::format("a risk measure has the negative weight {:.9g}", term.coefficient));
    total += term.coefficient;
  }
  if (std::abs(total - 1) > data_tolerance::shares + data_tolerance::summation)
    refuse(fmt::format("the risk's weights sum to {:.9g}, not to 1", total));
  Risk risk{.expectation = 0};
  for (const Term& term : form.terms) {
    const double weight = term.coefficient / total;
    if (term.column == expectation_column) {
      risk.expectation = weight;
    } else if (term.column == worst_case_column) {
      risk.worst_case = weight;
    } else {
      risk.cvar.push_back({weight, evaluator.cvar_levels()[term.column - first_cvar_column]});
    }
  }
  return risk;
}

Fault impossible_scenario(Span place, std::string_view name, bool is_sample) {
  return {place, "zero-probability",
          fmt::format("scenario '{}' has the probability 0, {}", excerpt(name),
                      is_sample ? "so no sample holds it, and worst_case does not see it"
                                : "but still counts under worst_case"),
          is_sample ? "solve without --samples if it should count" : "remove the scenario if it cannot happen"};
}

}  // namespace mlv::lowering
