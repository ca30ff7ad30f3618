#pragma once

#include "runtime/search/run.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

/// Solves a problem that was made from the run's own, within a run on the side.
using PartSolver = std::function<Conclusion(const Problem&, Run&)>;

/// How a run on the side ended: at one of its limits, or else with a conclusion.
struct SideEnd {
  std::optional<Limit> limit;
  bool is_unbounded = false;
};

/// The main run's limits and gap, for a run on the side.
[[nodiscard]] inline Run::Settings settings_beside(const Run& run) {
  Run::Settings settings = run.side_settings();
  settings.gap = run.gap();
  settings.memory_limit = run.memory_limit();
  return settings;
}

[[nodiscard]] inline SideEnd solve_beside(const PartSolver& solve, const Problem& problem, Run& side) {
  try {
    return {.is_unbounded = solve(problem, side) == Conclusion::unbounded};
  } catch (const MemoryRefusal&) {
    throw;
  } catch (const Stopped& stopped) {
    return {stopped.limit()};
  }
}

/// Adds the side run's figures to the main one's, but for some nodes. Throws Stopped where that has reached a limit.
inline void account_for(const Run& side, Run& run, long free_nodes = 0) {
  for (const auto& [name, count] : side.counts()) run.count(name, count);
  run.start_nodes(std::max(0L, side.nodes() - free_nodes));
}

}  // namespace mlv
