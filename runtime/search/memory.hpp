#pragma once

#include <string>

namespace mlv {

inline constexpr double megabyte = 1024.0 * 1024.0;

/// The bytes that this process holds in RAM; 0 where the system does not tell.
[[nodiscard]] double resident_bytes();

/// The least memory limit, in bytes, of this process's control groups and those above them; infinite for none.
/// `root` is the folder that holds proc/ and sys/.
[[nodiscard]] double control_group_bytes(const std::string& root = "");

/// Most of what the machine, or the control group, has.
[[nodiscard]] double default_memory_limit();

}  // namespace mlv
