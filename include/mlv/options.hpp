#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "mlv/problem.hpp"

namespace mlv {

class Ranks;
namespace legacy {
class Stop;
}

/// Which solver takes the LPs and MILPs that arise.
enum class Engine {
  automatic,  ///< Each goes to the one that suits its size.
  dense,      ///< The dense kernel and its depth-first search.
  coin,       ///< Clp and Cbc.
  highs,      ///< HiGHS, where the build has it.
};

/// How the optimum of a sampled model is estimated.
struct SamplingPlan {
  int replications = 1;  ///< The sample that is already solved is the first.
  int fresh_draws = 0;   ///< 0 takes twenty times that sample, and at least 2,000.
};

/// Where a solve stands, in the user's sense.
struct Progress {
  double seconds = 0;
  std::optional<double> objective;
  std::optional<double> bound;
  std::optional<double> gap;
  long nodes = 0;
};

struct SolveOptions {
  std::string algorithm = "auto";
  double time_limit = infinity;  ///< In seconds.
  std::optional<long> node_limit;
  std::optional<double> memory_limit;  ///< In megabytes, for the whole process. By default, most of the machine's.
  double gap = 1e-6;                   ///< Stop when |objective - bound| <= gap * max(1, |objective|).
  int threads = 0;                     ///< 0 takes all cores.
  const std::atomic<bool>* interrupt = nullptr;  ///< Set it, from any thread or a signal handler, to stop the solve.
  /// Called four times a second once the solve has run for one, from a thread of its own.
  std::function<void(const Progress&)> on_progress;
  /// A first decision to try before the search: for each first-stage variable, a value or none.
  std::optional<std::vector<std::optional<double>>> start;
  /// For debugging: a feasible point. A step that removes it before one as good is found is an `internal_error`.
  std::optional<Point> known_point;
  Ranks* ranks = nullptr;  ///< mlv-mpi's own. Other programs leave it null.
  Engine engine = Engine::automatic;
  /// Cut families and heuristics to do without, by the names that `mlv solve --disable` takes.
  std::vector<std::string> disabled;

  /// Kept for programs of version 0.1; see legacy.hpp.
  [[nodiscard]] legacy::Stop start_clock() const;
};

}  // namespace mlv
