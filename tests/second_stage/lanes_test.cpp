#include "runtime/second_stage/lanes.hpp"

#include <algorithm>
#include <atomic>
#include <stdexcept>

#include <doctest/doctest.h>

namespace mlv {
namespace {

TEST_CASE("lanes split the scenarios evenly and in order, whatever the number of threads") {
  for (const int scenarios : {1, 2, 3, 15, 16, 17, 100, 1000, 65'537, 20'000'000}) {
    CAPTURE(scenarios);
    const std::vector<Lane> lanes = lanes_for(scenarios, 1);
    int next = 0;
    for (const Lane lane : lanes) {
      CHECK(lane.begin == next);
      next = lane.end;
    }
    REQUIRE(next == scenarios);
    const auto [shortest, longest] = std::ranges::minmax(lanes, {}, &Lane::size);
    CHECK(shortest.size() >= 1);
    CHECK(longest.size() <= shortest.size() + 1);
    CHECK((lanes.size() > 1) == (scenarios > 1));
    CHECK(std::ranges::equal(lanes, lanes_for(scenarios, 64), {}, &Lane::end, &Lane::end));
  }
}

TEST_CASE("every task runs once, also within another") {
  for (const int threads : {0, 1, 2, 5}) {
    for (const int count : {0, 1, 2, 30}) {
      std::vector<std::atomic<int>> runs(count * count);
      for_each_task(count, threads, [&](int outer) {
        for_each_task(count, threads, [&](int inner) { ++runs[outer * count + inner]; });
      });
      CHECK(std::ranges::count(runs, 1, [](const std::atomic<int>& one) { return one.load(); }) == count * count);
    }
  }
}

TEST_CASE("a task's exception reaches the caller") {
  for (const int threads : {1, 2}) {
    std::atomic<int> started = 0;
    const auto task = [&](int index) {
      ++started;
      if (index == 3) throw std::runtime_error("the fourth");
    };
    CHECK_THROWS_WITH_AS(for_each_task(100, threads, task), "the fourth", std::runtime_error);
    if (threads == 1) CHECK(started == 4);
  }
}

}  // namespace
}  // namespace mlv
