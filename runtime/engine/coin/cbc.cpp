#include "runtime/engine/coin/cbc.hpp"

#include <cmath>

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcModel.hpp>

#include "runtime/engine/coin/convert.hpp"
#include "runtime/engine/coin/generators.hpp"
#include "runtime/engine/coin/osi.hpp"
#include "runtime/engine/incumbent.hpp"
#include "runtime/engine/lattice.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

/// A tree this much deeper than the number of columns is running along an integer column without bounds.
constexpr int endless_depth = 3000;
// Cbc's secondary codes for how a search ended.
constexpr int stopped_on_gap = 2;
constexpr int unbounded_relaxation = 7;
/// The bit of CbcModel::specialOptions that spares it a last LP at its best point. We check that point ourselves, and
/// where the LP fails, Cbc turns Clp's log on, in the middle of our output.
constexpr int no_final_lp = 1 << 23;
/// The bit of CbcModel::moreSpecialOptions that keeps it from solving nodes with random costs, which it would draw
/// from a generator that all threads share.
constexpr int no_fake_objective = 1 << 29;
/// Cbc takes the ten node limits from this one on for commands to print its analysis, and the last to end the process.
constexpr long first_reserved_node_limit = 987'654'320;

/// Takes in what Cbc finds.
class SolutionCollector {
 public:
  SolutionCollector(const LinearProgram& program, const MilpLimits& limits, const Stop& stop, MilpResult& result)
      : program_(program),
        limits_(limits),
        stop_(stop),
        result_(result),
        incumbent_(program, limits, stop, result),
        earlier_nodes_(result.nodes),
        cost_scale_(cost_scale(program.cost)) {}

  /// A value of the objective in Cbc's units, and back.
  [[nodiscard]] double to_cbc(double value) const { return value * cost_scale_; }
  [[nodiscard]] double from_cbc(double value) const {
    return std::abs(value) < coin_infinity ? value / cost_scale_ : std::copysign(infinity, value);
  }

  /// Returns whether the search should go on.
  bool look_at(const CbcModel& model) {
    result_.nodes = earlier_nodes_ + model.getNodeCount();
    if (model.bestSolution() != nullptr)
      incumbent_.take_claim(from_cbc(model.getMinimizationObjValue()), {model.bestSolution(), program_.cost.size()});
    is_endless_ |= model.currentDepth() > endless_depth + 4 * program_.columns();
    return !is_endless_ && result_.objective > limits_.good_enough && !stop_.reached();
  }

  /// Only between nodes is Cbc's bound that of the whole tree.
  void take_bound(const CbcModel& model) {
    if (stop_.reached()) return;  // An LP that was cut short may have passed for infeasible.
    incumbent_.raise_bound(std::min(from_cbc(model.getBestPossibleObjValue()), from_cbc(model.getCutoff())));
  }

  [[nodiscard]] bool is_endless() const { return is_endless_; }
  [[nodiscard]] bool was_misled() const { return incumbent_.was_misled(); }

 private:
  const LinearProgram& program_;
  const MilpLimits& limits_;
  const Stop& stop_;
  MilpResult& result_;
  Incumbent incumbent_;
  long earlier_nodes_;
  double cost_scale_;
  bool is_endless_ = false;
};

/// Cbc is not written for exceptions to pass through it, so one is kept here and ends the search.
class Events final : public CbcEventHandler {
 public:
  Events(SolutionCollector& collector, double objective_step, std::exception_ptr& failure)
      : collector_(&collector), objective_step_(objective_step), failure_(&failure) {}

  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override {
    if (which == beforeSolution2) set_cutoff_increment();
    if (model_->parentModel() != nullptr || (which != node && which != solution && which != treeStatus))
      return noAction;
    try {
      if (*failure_ || !collector_->look_at(*model_)) return stop;
      if (which == treeStatus) collector_->take_bound(*model_);
      return noAction;
    } catch (...) {
      *failure_ = std::current_exception();
      return stop;
    }
  }
  [[nodiscard]] CbcEventHandler* clone() const override { return new Events(*this); }

 private:
  /// Says by how much the next point must beat the one that Cbc is about to take. CbcModel::analyzeObjective puts a
  /// guess of its own in place of an increment that is set beforehand, and can take a continuous objective for
  /// integral.
  void set_cutoff_increment() {
    const double objective = collector_->from_cbc(model_->getMinimizationObjValue());
    if (std::isfinite(objective))
      model_->setCutoffIncrement(collector_->to_cbc(objective - cutoff_below(objective, objective_step_)));
  }

  SolutionCollector* collector_;
  double objective_step_;
  std::exception_ptr* failure_;
};

void add_cuts_and_heuristics(CbcModel& model, Switches switches) {
  constexpr int while_they_pay = -1;
  for (const CutGenerator& generator : cut_generators(switches))
    model.addCutGenerator(generator.cgl.get(), while_they_pay);
  CbcRounding rounding(model);
  CbcHeuristicDiveCoefficient dive(model);
  if (switches.is_on(Switch::simple_rounding)) model.addHeuristic(&rounding);
  if (switches.is_on(Switch::coefficient_diving)) model.addHeuristic(&dive);
}

int node_limit_for_cbc(long nodes) {
  return static_cast<int>(nodes >= INT_MAX ? INT_MAX : std::min(nodes, first_reserved_node_limit - 1));
}

}  // namespace

bool solve_with_cbc(const LinearProgram& program, const Basis& basis, double objective_step, const MilpLimits& limits,
                    const Stop& stop, MilpResult& result) {
  OsiClpSolverInterface solver;
  load_osi(solver, program, basis, stop);
  solver.resolve();
  stop.check();
  SolutionCollector collector(program, limits, stop, result);
  CbcModel model(solver);
  model.setLogLevel(0);
  model.setNumberStrong(0);
  model.setNumberBeforeTrust(0);
  model.setIntegerTolerance(tolerance::strict_integrality);
  model.setSpecialOptions(model.specialOptions() | no_final_lp);
  model.setMoreSpecialOptions(model.moreSpecialOptions() | no_fake_objective);
  model.setAllowableGap(collector.to_cbc(limits.gap) *
                        std::max(1.0, limits.offset == 0 ? 0 : std::abs(result.bound + limits.offset) / 2));
  model.setAllowableFractionGap(limits.offset == 0 ? limits.gap / (1 + limits.gap) : 0);
  model.setMaximumNodes(node_limit_for_cbc(limits.nodes - result.nodes));
  model.setPrintFrequency(10);  // Also how often it reports its bound.
  const double cutoff = std::min(limits.cutoff, cutoff_below(result.objective, objective_step));
  if (cutoff < infinity) model.setCutoff(collector.to_cbc(cutoff + tolerance::near(cutoff, tolerance::verification)));
  add_cuts_and_heuristics(model, stop.switches());

  std::exception_ptr failure;
  const Events events(collector, objective_step, failure);
  model.passInEventHandler(&events);
  model.branchAndBound();
  if (failure) std::rethrow_exception(failure);
  collector.look_at(model);
  stop.check();
  if (collector.is_endless()) throw endless_search("an integer variable");
  if (collector.was_misled() || model.isAbandoned() || model.secondaryStatus() == unbounded_relaxation) return false;
  if (model.status() != 0) {
    result.status = MilpStatus::unfinished;
    return true;
  }
  result.status = result.found() ? MilpStatus::optimal : MilpStatus::infeasible;
  const bool within_gap = model.secondaryStatus() == stopped_on_gap;
  result.bound = std::min(
      {result.objective, limits.cutoff, within_gap ? collector.from_cbc(model.getBestPossibleObjValue()) : infinity});
  return true;
}

}  // namespace mlv
