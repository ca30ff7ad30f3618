#include "runtime/algorithms/parts/turns.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "compiler/problem/parts.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

struct PartShape {
  long size = 0;  ///< Columns and rows.
  bool has_first_stage = false;
  bool has_second_stage = false;
  bool has_integers = false;

  /// Trees of independent parts multiply, so only parts without one can share a solve.
  [[nodiscard]] bool needs_tree(Deciders deciders) const {
    return has_integers || (deciders != Deciders::one && has_first_stage && has_second_stage);
  }
};

std::vector<PartShape> shapes_of(const Problem& problem, const Partition& partition) {
  std::vector<PartShape> shapes(partition.parts);
  for (int column = 0; column < problem.size(); ++column) {
    PartShape& shape = shapes[partition.of_column[column]];
    ++shape.size;
    (problem.is_first_stage(column) ? shape.has_first_stage : shape.has_second_stage) = true;
    shape.has_integers |= problem.variables[column].integer;
  }
  for (const int part : partition.of_row) ++shapes[part].size;
  return shapes;
}

/// Joins small parts that need no tree and have the same stages.
void bundle_small_parts(const Problem& problem, Partition& partition) {
  struct Bundle {
    int part = -1;
    long size = 0;
  };
  std::array<Bundle, 4> filling;
  std::vector<int> bundle_of;
  int bundles = 0;
  for (const PartShape& shape : shapes_of(problem, partition)) {
    if (shape.needs_tree(problem.deciders)) {
      bundle_of.push_back(bundles++);
      continue;
    }
    Bundle& bundle = filling[(shape.has_first_stage ? 1 : 0) + (shape.has_second_stage ? 2 : 0)];
    if (bundle.part < 0 || bundle.size + shape.size > threshold::bundle_variables) bundle = {bundles++};
    bundle.size += shape.size;
    bundle_of.push_back(bundle.part);
  }
  partition.parts = bundles;
  for (int& part : partition.of_column) part = bundle_of[part];
  for (int& part : partition.of_row) part = bundle_of[part];
}

class Turns {
 public:
  Turns(const Problem& problem, std::vector<Part> parts, std::span<const PartShape> shapes, const PartSolver& solve,
        Run& run)
      : solve_(solve), run_(run), point_(origin_of(problem)), without_point_(std::ssize(parts)) {
    states_.reserve(parts.size());
    for (std::size_t k = 0; k < parts.size(); ++k) {
      states_.push_back({&parts[k], shapes[k].size, shapes[k].needs_tree(problem.deciders)});
      size_ += shapes[k].size;
    }
    parts_ = std::move(parts);
    // Small parts end soonest, and leave their time to the others.
    std::ranges::stable_sort(states_, {}, &State::size);
  }

  /// Nothing where a part has no point although the whole has one.
  std::optional<Conclusion> solve() {
    run_.start_nodes();  // The parts' roots are together that of the whole.
    try {
      for (long nodes = threshold::first_turn_nodes; !is_settled(); nodes = later_nodes(nodes)) {
        if (!take_turns(nodes)) return run_.incumbent() < infinity ? std::nullopt : std::optional(Conclusion::searched);
        report();
      }
    } catch (const Stopped&) {
      report();
      throw;
    }
    return is_unbounded_ ? Conclusion::unbounded : Conclusion::searched;
  }

 private:
  struct State {
    const Part* part = nullptr;
    long size = 0;
    bool needs_tree = false;
    bool is_done = false;
    bool has_point = false;
    double value = infinity;
    double bound = -infinity;
  };

  [[nodiscard]] long later_nodes(long nodes) const {
    return without_point_ > 0 && nodes < LONG_MAX / threshold::turn_growth ? nodes * threshold::turn_growth : LONG_MAX;
  }

  [[nodiscard]] double total(double State::*figure) const {
    long double sum = 0;
    for (const State& state : states_) sum += state.*figure;
    return static_cast<double>(sum);
  }

  /// The parts' gaps are relative to their own values, which may cancel. Those that are left open are then closed.
  bool is_settled() {
    if (without_point_ > 0) return false;
    if (is_unbounded_ || run_.within_gap(total(&State::bound))) return true;
    if (!std::ranges::all_of(states_, &State::is_done)) return false;
    if (std::exchange(gap_, 0) == 0) return true;
    for (State& state : states_) state.is_done = state.bound >= state.value;
    return false;
  }

  /// Returns false where a part is infeasible.
  bool take_turns(long nodes) {
    std::vector<State*> due;
    long size_left = 0;
    for (State& state : states_) {
      if (state.is_done || (without_point_ > 0 && state.has_point)) continue;
      due.push_back(&state);
      size_left += state.size;
    }
    if (is_out_of_nodes_) throw Stopped(Limit::nodes);
    auto open = std::ranges::count(states_, false, &State::is_done);
    for (State* state : due) {
      const double share = static_cast<double>(state->size) / static_cast<double>(size_left);
      take_turn(*state, state->needs_tree && open > 1 ? nodes : LONG_MAX, std::max(share, threshold::least_turn_share));
      if (state->is_done && !state->has_point) return false;
      open -= state->is_done ? 1 : 0;
      size_left -= state->size;
    }
    return true;
  }

  void take_turn(State& state, long nodes, double share) {
    Run::Settings settings = settings_beside(run_);
    const Stop& stop = run_.stop();
    if (share < 1) settings.stop = stop.until(stop.elapsed() + share * stop.seconds_left());
    const bool has_all_nodes = nodes > settings.node_limit;
    settings.node_limit = has_all_nodes ? settings.node_limit + 1 : nodes;
    settings.gap = gap_;
    if (nodes == threshold::first_turn_nodes && state.part->problem.scenarios.size() == 1) settings.threads = 1;
    std::optional<Run> side;
    if (static_cast<double>(state.size) >= threshold::reporting_part_share * static_cast<double>(size_)) {
      settings.on_incumbent = [&](const Point& /*point*/) {
        if (take_point(state, *side)) report();
      };
    }
    side.emplace(std::move(settings));
    if (state.value < infinity) side->offer(state.value, state.part->within(point_));
    const SideEnd end = solve_beside(solve_, state.part->problem, *side);
    take_point(state, *side);
    state.is_done = !end.limit;
    if (end.is_unbounded) {
      is_unbounded_ = true;
      note_point(state);
    } else {
      state.bound = std::max(state.bound, side->bound());
    }
    account_for(*side, run_, 1);
    is_out_of_nodes_ |= end.limit == Limit::nodes && has_all_nodes;
    if (end.limit && *end.limit != Limit::time && *end.limit != Limit::nodes) throw Stopped(*end.limit);
  }

  void note_point(State& state) { without_point_ -= std::exchange(state.has_point, true) ? 0 : 1; }

  /// Returns whether the side run had a better point. One that another thread is just replacing is left for later.
  bool take_point(State& state, const Run& side) {
    const double value = side.incumbent();
    if (value >= state.value) return false;
    const std::optional<Point> point = side.point();
    if (side.incumbent() != value) return false;
    state.part->put(*point, point_);
    state.value = value;
    note_point(state);
    return true;
  }

  void report() {
    if (is_unbounded_) return;
    const bool is_bounded = std::ranges::all_of(states_, [](const State& state) { return std::isfinite(state.bound); });
    if (is_bounded) run_.raise_bound(total(&State::bound));
    if (without_point_ == 0 && total(&State::value) < run_.incumbent()) run_.offer(total(&State::value), point_);
  }

  const PartSolver& solve_;
  Run& run_;
  std::vector<Part> parts_;
  std::vector<State> states_;
  Point point_;
  long without_point_;
  long size_ = 0;
  double gap_ = run_.gap();
  bool is_unbounded_ = false;
  bool is_out_of_nodes_ = false;
};

}  // namespace

std::optional<Conclusion> solve_parts_in_turns(const Problem& problem, const PartSolver& solve, Run& run) {
  Partition partition = independent_parts(problem);
  if (partition.parts < 2) return std::nullopt;
  bundle_small_parts(problem, partition);
  const std::vector<PartShape> shapes = shapes_of(problem, partition);
  const auto largest = static_cast<double>(std::ranges::max(shapes, {}, &PartShape::size).size);
  if (largest > threshold::dominant_part_share * static_cast<double>(problem.variables.size() + problem.rows.size()))
    return std::nullopt;
  run.count("independent_parts", partition.parts);
  return Turns(problem, split(problem, partition, run.stop().checkpoint()), shapes, solve, run).solve();
}

}  // namespace mlv
