#include "runtime/search/memory.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include <fmt/core.h>
#include <unistd.h>

#include "mlv/problem.hpp"
#include "runtime/search/control_groups.hpp"

namespace mlv {
namespace {

constexpr double default_share = 0.8;

double bytes_of(long pages) { return static_cast<double>(pages) * static_cast<double>(sysconf(_SC_PAGESIZE)); }

/// A file that is missing, or says "max", sets no limit.
double limit_in(const std::filesystem::path& file) {
  double bytes = 0;
  return std::ifstream(file) >> bytes && bytes > 0 ? bytes : infinity;
}

}  // namespace

double resident_bytes() {
  long mapped = 0;
  long resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return bytes_of(resident);
}

double control_group_bytes(const std::string& root) {
  double least = infinity;
  for (const auto& [folder, is_unified] : control_groups("memory", root))
    least = std::min(least, limit_in(folder / (is_unified ? "memory.max" : "memory.limit_in_bytes")));
  return least;
}

double default_memory_limit() {
  static const double limit = [] {
    const long pages = sysconf(_SC_PHYS_PAGES);
    return default_share * std::min(pages > 0 ? bytes_of(pages) : infinity, control_group_bytes());
  }();
  return limit;
}

Stop start_watch(const SolveOptions& options) {
  Stop clock = start_clock(options);
  if (!options.memory_limit) return clock;
  return clock.watching(std::make_shared<MemoryWatch>(*options.memory_limit * megabyte, resident_bytes));
}

void require_memory(double bytes, double limit, std::string_view what) {
  if (bytes < megabyte || resident_bytes() + bytes <= limit) return;
  throw MemoryRefusal({.severity = Severity::warning,
                       .code = "memory-limit",
                       .message = fmt::format("{} would take about {:.0f} MB more, and the limit is {:.0f} MB", what,
                                              bytes / megabyte, limit / megabyte),
                       .hint = "raise --memory-limit, draw fewer scenarios, or choose an algorithm that decomposes"});
}

}  // namespace mlv
