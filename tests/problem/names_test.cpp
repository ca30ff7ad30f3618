#include "compiler/problem/names.hpp"

#include <doctest/doctest.h>

namespace mlv {
namespace {

TEST_CASE("a name shows its indexes, and quotes only what could be misread") {
  std::string name = "flow";
  append_index(name, "New York");
  append_index(name, -3);
  append_index(name, "-3");
  append_index(name, "a\"]");
  CHECK(name == R"(flow[New York,-3,"-3","a\"]"])");
}

TEST_CASE("splitting undoes joining") {
  const std::vector<std::string> parts{"a", "", "1", ",", "]", "[", "\"", "\\", "\\\"", "it's", "é"};
  for (const std::string& first : parts) {
    for (const std::string& second : parts) {
      std::string name = "x";
      append_index(name, first);
      append_index(name, second);
      CHECK(split_name(name) == SplitName{"x", {first, second}});
    }
  }
}

TEST_CASE("a name of another shape has no indexes") {
  for (const char* name : {"", "x", "x[]", "[1]", "x[1", "x[1]y", "x[1][2]", "x[1,]", "x[\"a]", "x[\"a\\]", "x(1,2)"}) {
    CHECK(split_name(name) == SplitName{name, {}});
  }
}

}  // namespace
}  // namespace mlv
