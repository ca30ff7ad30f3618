#include "runtime/algorithms/portfolio.hpp"

#include <doctest/doctest.h>

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/engine/thresholds.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv {
namespace {

std::optional<Diagnostic> takes_all(const Problem& /*problem*/) { return std::nullopt; }

/// Charges so many hundredths of a second, and counts them.
void work(Run& run, const char* name, long steps) {
  for (; steps > 0; --steps) {
    run.stop().check();
    run.count(name, 1);
    run.stop().charge(1e7);
  }
}

Conclusion stall_with_bound(const Problem& /*problem*/, Run& run) {
  run.raise_bound(7);
  work(run, "stalled", LONG_MAX);
  return Conclusion::searched;
}

Conclusion stall_with_point(const Problem& /*problem*/, Run& run) {
  run.offer(7, {});
  work(run, "stalled", LONG_MAX);
  return Conclusion::searched;
}

template <long steps>
Conclusion finish_after(const Problem& /*problem*/, Run& run) {
  work(run, "finisher", steps);
  run.offer(9, {});
  run.raise_bound(9);
  return Conclusion::searched;
}

Conclusion give_up(const Problem& /*problem*/, Run& /*run*/) { throw std::logic_error("a fault"); }

constexpr Algorithm bounding{"bounding", takes_all, stall_with_bound};
constexpr Algorithm pointing{"pointing", takes_all, stall_with_point};
constexpr Algorithm quick{"quick", takes_all, finish_after<50>};
constexpr Algorithm slow{"slow", takes_all, finish_after<500>};
constexpr Algorithm faulty{"faulty", takes_all, give_up};

std::string_view winner_of(const Algorithm& first, const std::vector<Rival>& rivals, Run& run) {
  const Algorithm* winner = nullptr;
  CHECK(solve_in_turns({}, {&first, "", rivals}, run, winner) == Conclusion::searched);
  return winner->name;
}

TEST_CASE("a quick first choice meets no rival") {
  Run run({});
  CHECK(winner_of(quick, {{&faulty}}, run) == "quick");
  CHECK_FALSE(run.counts().contains("rivals"));
}

TEST_CASE("a rival takes over from a stalled method, within three times its own work and the same in every run") {
  std::optional<std::map<std::string, long>> first;
  for (int again = 0; again < 5; ++again) {
    Run run({});
    CHECK(winner_of(bounding, {{&slow}}, run) == "slow");
    CHECK(run.incumbent() == 9);
    CHECK(run.counts().at("stalled") + run.counts().at("finisher") <= 3 * 500 + 100 * threshold::head_start);
    CHECK(run.counts() == first.value_or(run.counts()));
    first = run.counts();
  }
}

TEST_CASE("on any number of threads") {
  for (const int threads : {1, 2}) {
    Run closed({.threads = threads});
    INFO("one method's point closes another's gap");
    CHECK(winner_of(bounding, {{&pointing}}, closed) == "bounding");
    CHECK(closed.bound() == 7);
    Run survived({.threads = threads});
    INFO("a rival's fault is its own");
    CHECK(winner_of(slow, {{&faulty}}, survived) == "slow");
    Run limited({.stop = {0.05, nullptr}, .threads = threads});
    INFO("a limit ends them all");
    CHECK_THROWS_AS(static_cast<void>(winner_of(bounding, {{&bounding}}, limited)), Stopped);
  }
}

TEST_CASE("a rival waits for its least work, and stays out where memory is short") {
  Run run({.memory_limit = 1e12});
  CHECK(winner_of(slow, {{&quick, 0, 1e13}, {&quick, 100}}, run) == "slow");
  CHECK_FALSE(run.counts().contains("rivals"));
}

TEST_CASE("real algorithms that share a run agree with listing") {
  const auto named = [](std::string_view name) { return &*std::ranges::find(algorithms(), name, &Algorithm::name); };
  int optima = 0;
  for (const int seed : testing::seeds(60)) {
    INFO("seed ", seed);
    testing::Draw draw(seed);
    const Problem problem = without_follower(testing::random_game(draw, {.scenarios = 3}));
    Run run({.threads = 1 + seed % 2});
    const std::vector<Rival> rivals{
        {named("integer-l-shaped")}, {named("dual-decomposition")}, {named("extensive-form")}};
    constexpr Algorithm idle{"idle", takes_all, [](const Problem&, Run& own) {
                               work(own, "idle", LONG_MAX);
                               return Conclusion::searched;
                             }};
    const Algorithm* winner = nullptr;
    std::ignore = solve_in_turns(problem, {&idle, "", rivals}, run, winner);
    const double optimum = testing::optimum_by_listing(problem);
    CHECK((run.incumbent() == optimum || run.incumbent() == doctest::Approx(optimum)));
    optima += optimum < infinity ? 1 : 0;
  }
  CHECK(optima >= 30);
}

}  // namespace
}  // namespace mlv
