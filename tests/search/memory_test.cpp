#include "runtime/search/memory.hpp"

#include <filesystem>
#include <fstream>

#include <doctest/doctest.h>
#include <unistd.h>

#include "mlv/problem.hpp"

namespace mlv::testing {
namespace {

TEST_CASE("the least limit among a control group and those above it counts") {
  const std::filesystem::path root =
      std::filesystem::temp_directory_path() / ("mlv-groups-" + std::to_string(getpid()));
  const auto write = [&](const std::string& name, const std::string& text) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  };
  CHECK(control_group_bytes(root) == infinity);
  write("proc/self/cgroup", "0::/jobs/one\n");
  write("sys/fs/cgroup/jobs/one/memory.max", "max\n");
  CHECK(control_group_bytes(root) == infinity);
  write("sys/fs/cgroup/jobs/memory.max", "5000\n");
  CHECK(control_group_bytes(root) == 5000);
  write("sys/fs/cgroup/memory.max", "4000\n");
  CHECK(control_group_bytes(root) == 4000);
  write("proc/self/cgroup", "5:cpu:/other\n4:memory:/old\n");
  write("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "6000\n");
  CHECK(control_group_bytes(root) == 6000);
  std::filesystem::remove_all(root);
}

TEST_CASE("the process takes some memory, and less than the default limit") {
  CHECK(resident_bytes() > megabyte);
  CHECK(resident_bytes() < default_memory_limit());
}

}  // namespace
}  // namespace mlv::testing
