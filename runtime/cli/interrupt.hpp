#pragma once

#include <atomic>

namespace mlv {

/// From now on SIGINT and SIGTERM set this flag, and a second signal ends the program.
[[nodiscard]] const std::atomic<bool>& catch_interrupts();

}  // namespace mlv
