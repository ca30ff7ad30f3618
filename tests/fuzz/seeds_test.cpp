#include <filesystem>
#include <fstream>
#include <sstream>

#include <doctest/doctest.h>

#include "tests/fuzz/targets.hpp"

TEST_CASE("each fuzz target takes its seeds, among which are its past findings") {
  for (const auto& [name, run] : mlv::fuzz::targets()) {
    int count = 0;
    for (const auto& seed :
         std::filesystem::directory_iterator(std::filesystem::path(MLV_SOURCE_DIR "/tests/fuzz/seeds") / name)) {
      CAPTURE(seed.path().string());
      std::ostringstream bytes;
      bytes << std::ifstream(seed.path(), std::ios::binary).rdbuf();
      CHECK_NOTHROW(run(bytes.str()));
      ++count;
    }
    CHECK(count > 0);
  }
}
