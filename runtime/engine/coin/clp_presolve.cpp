#include "runtime/engine/coin/clp_presolve.hpp"

#include <algorithm>
#include <future>
#include <thread>

#include <ClpPresolve.hpp>

#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/work.hpp"

namespace mlv {
namespace {

struct Presolved {
  explicit Presolved(const ClpSimplex& clp) : original(clp) {}

  ClpSimplex original;
  ClpPresolve presolve;
  std::unique_ptr<ClpSimplex> reduced;  ///< Empty where the presolve finds the LP infeasible or unbounded.
};

/// ClpPresolve cannot be interrupted, so it runs on a thread of its own, which a stop leaves to end by itself.
std::shared_ptr<Presolved> presolve_watched(const ClpSimplex& clp, const Stop& stop) {
  constexpr std::chrono::milliseconds between_looks{20};
  auto lp = std::make_shared<Presolved>(clp);
  std::packaged_task<void()> task(
      [lp] { lp->reduced.reset(lp->presolve.presolvedModel(lp->original, tolerance::feasibility, false)); });
  std::future<void> done = task.get_future();
  std::thread(std::move(task)).detach();
  while (done.wait_for(between_looks) != std::future_status::ready) stop.check();
  done.get();
  return lp;
}

}  // namespace

bool solve_presolved(ClpSimplex& clp, const Stop& stop, long& iterations) {
  stop.charge(work::clp_presolve(clp.numberColumns() + clp.numberRows()));
  stop.check();
  const std::shared_ptr<Presolved> lp = presolve_watched(clp, stop);
  if (!lp->reduced) return false;
  lp->reduced->passInEventHandler(clp.eventHandler());
  lp->reduced->dual();
  iterations += lp->reduced->numberIterations();
  stop.check();
  if (!lp->reduced->isProvenOptimal()) return false;
  lp->presolve.postsolve(true);
  clp.copyinStatus(lp->original.statusArray());
  std::copy_n(lp->original.primalColumnSolution(), clp.numberColumns(), clp.primalColumnSolution());
  std::copy_n(lp->original.primalRowSolution(), clp.numberRows(), clp.primalRowSolution());
  return true;
}

}  // namespace mlv
