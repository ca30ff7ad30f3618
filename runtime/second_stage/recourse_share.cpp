#include "runtime/second_stage/recourse_share.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/problem/risk.hpp"
#include "runtime/engine/lp_solver.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/second_stage/feasibility_cuts.hpp"
#include "runtime/second_stage/scenario_lp.hpp"
#include "runtime/second_stage/warm_starts.hpp"

namespace mlv {
namespace {

/// For the scenarios' own copies of the LP's state, over all lanes of one process.
constexpr double snapshot_numbers = 30e6;

}  // namespace

/// One pass over the scenarios. Each lane writes its own entries of the answer.
struct RecourseShare::Query : Question, Answer {
  double core_cost = 0;  ///< The core's first-stage cost and constant.
};

class RecourseShare::LaneSolver {
 public:
  LaneSolver(const RecourseShare& whole, int first_cluster, int end_cluster, const Stop& stop)
      : whole_(whole),
        problem_(*whole.setup_.problem),
        core_(whole.core_),
        lane_{whole.clusters_[first_cluster].begin, whole.clusters_[end_cluster - 1].end},
        first_cluster_(first_cluster),
        end_cluster_(end_cluster),
        stop_(stop),
        view_(problem_, core_),
        origin_(problem_, core_),
        starts_(lane_.size(), snapshot_numbers / whole.portion_.size()) {
    origin_.set_first_stage(std::vector<double>(problem_.first_stage_size));
  }

  void run(Query& query) {
    infeasible.clear();
    unbounded = false;
    view_.set_first_stage(query.first_stage);
    starts_.begin_pass();
    for (int cluster = first_cluster_; cluster < end_cluster_; ++cluster) {
      Sum sum(*this);
      const Lane members = whole_.clusters_[cluster];
      for (int scenario = members.begin; scenario < members.end; ++scenario) {
        if (!visit(scenario, query, sum)) return;
      }
      query.clusters[cluster] = finish(std::move(sum), query);
    }
  }

  std::vector<FeasibilityCut> infeasible;
  bool unbounded = false;
  long pivots = 0;

 private:
  /// A weighted sum of scenarios' bounds, whose rows' duals are carried over to the first stage only at the end.
  struct Sum {
    explicit Sum(const LaneSolver& lane)
        : duals(lane.core_.program.rows.size()), bound{0, std::vector<double>(lane.problem_.first_stage_size)} {}
    std::vector<double> duals;
    Affine bound;  ///< Its constant holds the value at the first decision, or at 0 for a direction.
  };

  void add(Sum& sum, const Multipliers& multipliers, double value, double scale, double cost_weight) const {
    const std::span<const double> weights = multipliers.weights;
    for (const auto& [column, slope] : multipliers.implied_slopes) sum.bound.slopes[column] += scale * slope;
    const std::span<const double> duals = weights.subspan(core_.program.columns());
    for (std::size_t row = 0; row < duals.size(); ++row)
      sum.duals[row] += std::abs(duals[row]) > cost_weight * whole_.least_duals_[row] ? scale * duals[row] : 0;
    view_.add_own_slopes(weights, scale, cost_weight, sum.bound.slopes);
    sum.bound.constant += scale * value;
  }

  [[nodiscard]] Affine finish(Sum sum, const Query& query) const {
    sum.bound.carry_over(sparse(sum.duals), core_.linking);
    if (!query.is_direction) sum.bound.constant -= sum.bound.at(query.first_stage) - sum.bound.constant;
    return std::move(sum.bound);
  }

  /// The least weighted sum of the variables within the bounds that a view gives them.
  [[nodiscard]] static double least_sum(std::span<const double> weights, const ScenarioView& view) {
    double sum = 0;
    for (std::size_t variable = 0; variable < weights.size(); ++variable) {
      const double bound = weights[variable] > 0 ? view.bounds()[variable].lower : view.bounds()[variable].upper;
      if (std::isfinite(bound)) sum += weights[variable] * bound;
    }
    return sum;
  }

  /// Gives the LP the scenario's matrix, costs and bounds.
  void load(int scenario, const Query& query) {
    view_.set_scenario(scenario);
    if (lp_ != nullptr && starts_.starts_afresh(scenario - lane_.begin, *lp_)) lp_ = nullptr;
    bool all_bounds = lp_ == nullptr;
    if (all_bounds) lp_ = &scenario_lp_.emplace(whole_.variable_bounds_, stop_).lp();
    for (const auto& [row, term] : view_.edits()) scenario_lp_->set_coefficient(row, term);
    is_uniform_ &= view_.edits().empty();
    if (view_.has_own_follower_cost() || has_own_cost_) lp_->set_costs(view_.follower_cost());
    has_own_cost_ = view_.has_own_follower_cost();
    all_bounds |= starts_.restore(scenario - lane_.begin, *lp_, is_uniform_);
    if (query.is_direction || !whole_.variable_bounds_.implied.empty()) origin_.set_scenario(scenario);
    all_bounds |=
        scenario_lp_->set_implied_bounds(origin_, query.is_direction ? std::span<const double>() : query.first_stage);
    if (query.is_direction) {
      const auto drift = [](double moved, double still) { return std::isinf(still) ? still : moved - still; };
      std::vector<Interval> drifts;
      for (std::size_t variable = 0; variable < view_.bounds().size(); ++variable) {
        const Interval moved = view_.bounds()[variable];
        const Interval still = origin_.bounds()[variable];
        drifts.push_back({drift(moved.lower, still.lower), drift(moved.upper, still.upper)});
      }
      scenario_lp_->set_all(drifts);
    } else if (all_bounds) {
      scenario_lp_->set_all(view_.bounds());
    } else {
      scenario_lp_->set_some(view_.bounds(), view_.moved());
    }
  }

  /// Returns false where the scenario has no optimum, which ends the lane's pass.
  bool visit(int scenario, Query& query, Sum& cluster) {
    if (scenario % 64 == 0) stop_.check();
    load(scenario, query);
    const long earlier = lp_->iterations();
    const LpStatus status = lp_->solve();
    pivots += lp_->iterations() - earlier;
    unbounded = status == LpStatus::unbounded;
    if (status == LpStatus::infeasible) prove_infeasible(query);
    if (status != LpStatus::optimal) return false;
    if (query.has_small_steps) starts_.keep(scenario - lane_.begin, *lp_, lp_->iterations() - earlier, is_uniform_);
    if (query.wants_decisions) query.decisions[scenario].assign(lp_->point().begin(), lp_->point().end());
    query.costs[scenario] = lp_->objective() + view_.settled_cost() - (query.is_direction ? origin_.settled_cost() : 0);
    const Multipliers& duals = scenario_lp_->duals();
    const double value = query.is_direction
                             ? least_sum(duals.weights, origin_) + origin_.settled_cost() - core_.leader_constant
                             : query.costs[scenario] - query.core_cost;
    add(cluster, duals, value, problem_.risk.expectation * problem_.scenarios[scenario].probability, 1);
    if (!query.scenarios.empty()) {
      Sum alone(*this);
      add(alone, duals, value, 1, 1);
      query.scenarios[scenario] = finish(std::move(alone), query);
    }
    return true;
  }

  void prove_infeasible(const Query& query) {
    scenario_lp_->prove_infeasible(threshold::feasibility_cuts_of_scenario, [&](const Multipliers& proof) {
      Sum sum(*this);
      if (proof.weights.empty()) {
        sum.bound.constant = 1;
      } else {
        add(sum, proof, least_sum(proof.weights, query.is_direction ? origin_ : view_) + proof.implied_sum, 1, 0);
      }
      FeasibilityCut& cut = infeasible.emplace_back(FeasibilityCut{finish(std::move(sum), query)});
      if (query.is_direction || !proof.implied_slopes.empty()) return;
      cut.weights = sparse(proof.weights);
      cut.least_sum = least_sum(proof.weights, view_);
    });
  }

  const RecourseShare& whole_;
  const Problem& problem_;
  const SecondStage& core_;
  Lane lane_;
  int first_cluster_;
  int end_cluster_;
  Stop stop_;
  ScenarioView view_;
  ScenarioView origin_;  ///< At a first decision of zeros.
  std::optional<ScenarioLp> scenario_lp_;
  LpSolver* lp_ = nullptr;
  bool has_own_cost_ = false;
  bool is_uniform_ = true;  ///< Every scenario so far has the core's matrix.

  WarmStarts starts_;
};

RecourseShare::RecourseShare(Setup setup, Portion portion)
    : setup_(std::move(setup)),
      portion_(std::move(portion)),
      core_(second_stage_of(*setup_.problem, {})),
      variable_bounds_(*setup_.problem, core_, portion_.stop.switches()),
      least_duals_(least_duals(core_.program)) {
  for (const Lane cluster : setup_.clusters)
    clusters_.push_back({cluster.begin - portion_.first, cluster.end - portion_.first});
  for (int first = 0; const Lane lane : portion_.lanes) {
    const int end = 1 + static_cast<int>(std::ranges::find(clusters_, lane.end, &Lane::end) - clusters_.begin());
    lanes_.push_back(std::make_unique<LaneSolver>(*this, first, end, portion_.stop));
    first = end;
  }
}

RecourseShare::~RecourseShare() = default;

RecourseShare::Answer RecourseShare::answer(const Question& question) {
  Query query{question,
              {},
              std::inner_product(question.first_stage.begin(), question.first_stage.end(), core_.leader_cost.begin(),
                                 core_.leader_constant)};
  query.costs.resize(portion_.size());
  query.clusters.resize(clusters_.size());
  query.scenarios.resize(is_expectation(setup_.problem->risk) ? 0 : portion_.size());
  query.decisions.resize(question.wants_decisions ? portion_.size() : 0);
  for_each_task(static_cast<int>(lanes_.size()), portion_.threads, [&](int lane) { lanes_[lane]->run(query); });
  std::vector<FeasibilityCut> infeasible;
  for (const auto& lane : lanes_) {
    gather(infeasible, lane->infeasible);
    query.unbounded |= lane->unbounded;
    query.pivots += lane->pivots;
  }
  query.infeasible = deepest_over_scenarios(std::move(infeasible), *setup_.problem, core_, variable_bounds_,
                                            portion_.size(), question.first_stage);
  return std::move(static_cast<Answer&>(query));
}

}  // namespace mlv
