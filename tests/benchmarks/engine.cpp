// Times the dense kernel beside Clp and Cbc on seeded programs, for the rule that chooses between them.

#include <fmt/core.h>

#include "runtime/engine/milp_solver.hpp"
#include "tests/engine/random_programs.hpp"

namespace mlv::testing {
namespace {

/// Milliseconds for a first solve, and for each solve after a branch.
std::pair<double, double> time_lp(const LinearProgram& program, const std::vector<double>& through, Method method) {
  constexpr int branches = 30;
  const Stop clock;
  LpSolver lp(program, {}, method);
  lp.solve();
  const double first = clock.elapsed();
  for (int column = 0, done = 0; done < branches && column < lp.columns(); ++column) {
    if (lp.basis()[column] != Place::basic) continue;
    lp.set_bounds(column, {through[column], through[column]});
    lp.solve();
    ++done;
  }
  return {1e3 * first, 1e3 * (clock.elapsed() - first) / branches};
}

void compare_lps() {
  fmt::print("| Rows x columns | Non-zeros a row | First solve: kernel | Clp | After a branch: kernel | Clp |\n");
  for (const int per_row : {4, 20}) {
    for (const int rows : {30, 100, 300, 600, 1200, 2400}) {
      if (rows * per_row > 24'000) continue;
      Draw draw(rows);
      std::vector<double> through;
      const LinearProgram program =
          random_program(draw, {.columns = 2 * rows, .rows = rows, .density = per_row / (2.0 * rows)}, through);
      const auto dense = time_lp(program, through, Method::dense);
      const auto coin = time_lp(program, through, Method::coin);
      fmt::print("| {} x {} | {} | {:.3g} | {:.3g} | {:.3g} | {:.3g} |\n", rows, 2 * rows, per_row, dense.first,
                 coin.first, dense.second, coin.second);
    }
  }
}

void compare_milps() {
  constexpr int count = 50;
  fmt::print("\n| Integer columns, 20 dense rows | Kernel | Cbc |\n");
  for (const int columns : {10, 20, 30}) {
    fmt::print("| {} |", columns);
    for (const Method method : {Method::dense, Method::coin}) {
      const Stop clock;
      for (int seed = 0; seed < count; ++seed) {
        Draw draw(seed);
        std::vector<double> through;
        LinearProgram program =
            random_program(draw, {.columns = columns, .rows = 20, .spread = 50, .tight = 0, .integers = 1}, through);
        for (Constraint& row : program.rows) row.lower = row.upper < infinity ? -infinity : row.lower;
        MilpSolver(program, {}, method).solve();
      }
      fmt::print(" {:.3g} |", 1e3 * clock.elapsed() / count);
    }
    fmt::print("\n");
  }
}

}  // namespace
}  // namespace mlv::testing

int main() {  // NOLINT(bugprone-exception-escape): a benchmark may end on one
  mlv::testing::compare_lps();
  mlv::testing::compare_milps();
}
