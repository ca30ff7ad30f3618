#pragma once

#include <string>

#include "runtime/engine/stop.hpp"

namespace mlv {

inline constexpr double megabyte = 1024.0 * 1024.0;

/// The bytes that this process holds in RAM; 0 where the system does not tell.
[[nodiscard]] double resident_bytes();

/// The least memory limit, in bytes, of this process's control groups and those above them; infinite for none.
/// `root` is the folder that holds proc/ and sys/.
[[nodiscard]] double control_group_bytes(const std::string& root = "");

/// Most of what the machine, or the control group, has.
[[nodiscard]] double default_memory_limit();

/// The clock of a solve, which also watches the memory limit that the options name.
[[nodiscard]] Stop start_watch(const SolveOptions& options);

/// The memory limit, met before the memory is taken.
class MemoryRefusal : public Stopped {
 public:
  explicit MemoryRefusal(Diagnostic diagnostic) : Stopped(Limit::memory), diagnostic_(std::move(diagnostic)) {}
  [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }

 private:
  Diagnostic diagnostic_;
};

/// Throws MemoryRefusal where so many more bytes, for `what`, would take the process past the limit.
void require_memory(double bytes, double limit, std::string_view what);

}  // namespace mlv
