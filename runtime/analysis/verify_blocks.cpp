#include <algorithm>

#include <fmt/core.h>

#include "compiler/model/path.hpp"
#include "compiler/model/solution.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/analysis/two_stage_subproblem.hpp"
#include "runtime/analysis/verify.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// Checks the blocks on one path, each in the two-stage view in which it answers all others.
class PathCheck {
 public:
  PathCheck(const Solution& solution, int path, const Stop& stop, const Pool& pool)
      : solution_(solution),
        model_(solution.model()),
        number_(path),
        path_(model_, solution.tree(), path),
        values_(solution.on_path(path)),
        stop_(stop),
        threads_(pool.threads) {}

  [[nodiscard]] double value_of(int objective) const {
    return dot(path_.objective(objective).terms, values_) + path_.objective(objective).constant;
  }

  [[nodiscard]] Diagnostics faults(const Block& block) const {
    const int node = solution_.tree().node_on(number_, block.stage);
    if (!std::ranges::equal(solution_.at(node, block), solution_.on_path(number_, block))) {
      return {{.code = "foresight",
               .message = fmt::format("{} differs between scenarios that are alike up to '{}'", block.name,
                                      solution_.tree().name(node))}};
    }
    const bool is_last = !block.moves_before(model_.blocks().back());
    Problem view = path_.view(model_.blocks().front(), block);
    if (!is_last) view.follower = {};
    Diagnostics found = verify(view, Path::point_in_view(values_, block), stop_, threads_).faults;
    return found.empty() && !is_last && block.player != 0 ? faults_in_game_below(block) : found;
  }

 private:
  [[nodiscard]] Diagnostics faults_in_game_below(const Block& block) const {
    const Problem game = path_.view(block, model_.blocks().back());
    Run limits({.stop = stop_, .threads = threads_for(threads_)});
    const double sign = sign_of(game.leader.sense);
    const double value = sign * value_of(block.objective);
    const double cutoff = value - tolerance::near(value, tolerance::verification);
    const Response best = TwoStageSubproblem(game, block.first_column, limits)
                              .evaluate(std::span(values_).first(block.first_column), {.cutoff = cutoff});
    if (best.value > cutoff && best.outcome != Reaction::Outcome::leader_unbounded) return {};
    return {{.code = "not-optimal",
             .message =
                 fmt::format("the decision of {} is not optimal: its objective is {:.15g}, and {:.15g} can be had",
                             block.name, sign * value, best.value < infinity ? sign * best.value : -sign * infinity)}};
  }

  const Solution& solution_;
  const GeneralModel& model_;
  int number_;
  Path path_;
  std::vector<double> values_;
  const Stop& stop_;
  int threads_;
};

void refuse_unverifiable(const GeneralModel& model) {
  const std::span<const Block> blocks = model.blocks();
  for (int index = 1; index < std::ssize(blocks); ++index) {
    const Block& block = blocks[index];
    const bool has_game_below = block.player != 0 && block.moves_before(blocks.back());
    const bool is_pessimistic = model.players()[block.player].ties == Ties::pessimistic;
    if (!is_pessimistic && (!has_game_below || (index + 2 == std::ssize(blocks) && block.stage == model.stages())))
      continue;
    throw DiagnosticError({.code = "unsupported-followers",
                           .message = fmt::format("the decision of {} cannot be verified, since {}", block.name,
                                                  is_pessimistic ? "it is pessimistic, and not the only follower"
                                                                 : "more than one reaction follows it"),
                           .file = model.source()});
  }
}

}  // namespace

Verification verify(const GeneralModel& model, const Point& point, const Stop& stop, const Pool& pool) {
  if (model.is_two_stage()) return verify(model.two_stage_view(), point, stop, pool);
  refuse_unverifiable(model);
  const Solution solution(model, point);
  if (!solution.fits()) return {{wrong_shape()}};
  Verification verification;
  const double sign = sign_of(model.objective(0).sense);
  std::vector<double> costs;
  for (int path = 0; path < solution.tree().paths(); ++path) {
    const PathCheck check(solution, path, stop, pool);
    verification.scenario_costs.push_back({check.value_of(0), check.value_of(1)});
    costs.push_back(sign * check.value_of(0));
    if (!verification.faults.empty()) continue;
    for (const Block& block : model.blocks().subspan(1)) {
      if (verification.faults.empty()) verification.faults = check.faults(block);
    }
    for (Diagnostic& fault : verification.faults)
      fault.message += fmt::format(" (in scenario '{}')", solution.tree().name(solution.tree().leaf(path)));
  }
  verification.objective = sign * solution.tree().risk_value(costs);
  return verification;
}

}  // namespace mlv
