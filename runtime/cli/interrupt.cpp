#include "runtime/cli/interrupt.hpp"

#include <csignal>
#include <ctime>

namespace mlv {
namespace {

/// Programs such as `timeout` send one signal twice, to the process and to its group. That counts as one.
constexpr long echo_milliseconds = 100;

/// A signal handler takes no argument of ours, so this is the program's one piece of static state.
struct Interruption {
  std::atomic<bool> flag = false;
  std::atomic<long> milliseconds = 0;  ///< When the first signal came.
};

Interruption& interruption() {
  static constinit Interruption state;
  return state;
}

void on_signal(int number) {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const long now = time.tv_sec * 1000 + time.tv_nsec / 1'000'000;
  long first = 0;
  if (interruption().milliseconds.compare_exchange_strong(first, now)) {
    interruption().flag = true;
  } else if (now - first > echo_milliseconds) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

}  // namespace

const std::atomic<bool>& catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  return interruption().flag;
}

}  // namespace mlv
