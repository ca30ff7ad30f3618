#include "runtime/engine/farkas.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

std::vector<double> signed_proof(const LpModel& model, std::span<const double> multipliers, double sign) {
  const int columns = model.columns();
  std::vector<double> weights(model.variables());
  std::vector<double> sizes(model.variables());
  double largest = tolerance::least_divisor;
  for (int row = 0; row < std::ssize(model.rows); ++row) largest = std::max(largest, std::abs(multipliers[row]));
  for (int row = 0; row < std::ssize(model.rows); ++row) {
    const double weight = sign * multipliers[row] / largest;
    if (std::isinf(weight > 0 ? model.lower[columns + row] : model.upper[columns + row])) continue;
    weights[columns + row] = weight;
    for (const Term& term : model.rows[row]->terms) {
      weights[term.column] -= weight * term.coefficient;
      sizes[term.column] += std::abs(weight * term.coefficient);
    }
  }
  double least = 0;
  double magnitude = 0;
  for (int variable = 0; variable < model.variables(); ++variable) {
    double& weight = weights[variable];
    if (std::abs(weight) <= tolerance::dual_feasibility * sizes[variable]) weight = 0;
    if (weight == 0) continue;
    const double product = weight * (weight > 0 ? model.lower[variable] : model.upper[variable]);
    least += product;
    magnitude += std::abs(product);
  }
  return least > tolerance::farkas * magnitude ? weights : std::vector<double>{};
}

}  // namespace

std::vector<double> farkas_proof(const LpModel& model, std::span<const double> multipliers) {
  std::vector<double> proof = signed_proof(model, multipliers, -1);
  return proof.empty() ? signed_proof(model, multipliers, 1) : proof;
}

}  // namespace mlv
