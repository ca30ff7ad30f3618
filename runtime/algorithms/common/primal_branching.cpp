#include "runtime/algorithms/common/primal_branching.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/structure.hpp"
#include "runtime/engine/lattice.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

std::vector<Child> PrimalBranch::children(const Node& node, std::vector<SharedRow> inside, std::any note) const {
  inside.insert(inside.end(), staying.begin(), staying.end());
  std::vector<Child> all{{.local_constraints = node.constrain(std::move(inside), std::move(note))}};
  for (int k = 0; k < std::ssize(leaving); ++k) {
    std::vector<SharedRow> rows(staying.begin(), staying.begin() + k);
    rows.push_back(leaving[k]);
    all.push_back({.local_constraints = node.constrain(std::move(rows))});
  }
  return all;
}

std::optional<PrimalBranch> primal_branch(const Node& node, PrimalPiece piece) {
  const LpSolver& lp = node.lp();
  PrimalBranch branch;
  for (const Constraint& row : piece.domain) {
    double largest = 0;
    for (const Term& term : row.terms) largest = std::max(largest, std::abs(term.coefficient));
    const double noise = tolerance::primal_feasibility * std::max(largest, std::abs(row.upper));
    if (range_of(row.terms, lp.lower(), lp.upper()).upper <= row.upper + noise) continue;
    const double step = value_step(row.terms, node.relaxation().program.integer);
    const double clearance = noise / tolerance::lattice_share;
    const bool is_strict = step > 10 * clearance;
    const double last = is_strict ? on_lattice({-infinity, row.upper + noise}, step).upper : row.upper;
    const double next = is_strict ? last + step : last;
    const double activity = dot(row.terms, lp.point());
    if (activity > last + noise || activity > next - clearance) return std::nullopt;
    branch.staying.push_back(std::make_shared<const Constraint>(Constraint{.terms = row.terms, .upper = last}));
    branch.leaving.push_back(std::make_shared<const Constraint>(Constraint{.terms = row.terms, .lower = next}));
  }
  branch.piece = std::move(piece);
  return branch;
}

std::optional<PrimalBranch> primal_branch(const Node& node, const SecondStage& stage, std::span<const double> decision,
                                          std::span<const double> first_stage, const Stop& stop) {
  if (std::optional<PrimalPiece> piece = restriction_piece(stage, decision, first_stage, stop)) {
    if (std::optional<PrimalBranch> branch = primal_branch(node, std::move(*piece))) return branch;
  }
  return primal_branch(node, constant_piece(stage, decision));
}

}  // namespace mlv
