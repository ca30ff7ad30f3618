// libFuzzer's entry. MLV_FUZZ names the target.

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const char* const name = std::getenv("MLV_FUZZ");
  const auto all = mlv::fuzz::targets();
  const auto target = std::ranges::find(all, std::string_view(name == nullptr ? "" : name), &mlv::fuzz::Target::name);
  if (target == all.end()) std::abort();
  target->run({reinterpret_cast<const char*>(data), size});
  return 0;
}
