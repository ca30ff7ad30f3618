#include "runtime/algorithms/common/flat_memory.hpp"

#include "compiler/problem/risk.hpp"

namespace mlv {
namespace {

// What the copies on the way to a solved LP take together, in bytes. A search takes more, and is watched.
constexpr double flat_column_bytes = 300;
constexpr double flat_row_bytes = 450;
constexpr double flat_term_bytes = 70;

}  // namespace

void require_memory_for_flat(const Problem& problem, const Run& run) {
  const auto copies = static_cast<double>(problem.scenarios.size());
  double bytes = flat_column_bytes * (problem.first_stage_size + copies * problem.second_stage_size());
  for (const Row& row : problem.rows) {
    const double own = flat_row_bytes + flat_term_bytes * static_cast<double>(row.terms.size());
    bytes += (row.role == RowRole::first_stage ? 1 : copies) * own;
  }
  if (!is_expectation(problem.risk))
    bytes += copies * flat_term_bytes * static_cast<double>(problem.leader.terms.size());
  require_memory(bytes, run.memory_limit(), copies > 1 ? "the extensive form" : "the model's LP");
}

}  // namespace mlv
