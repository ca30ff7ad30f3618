#include "compiler/formats/load.hpp"
#include "tests/formats/support.hpp"
#include "tests/support/view.hpp"

namespace mlv::test {
namespace {

/// The fenced blocks with that tag on the manual's page about one format.
std::vector<std::string> examples(const std::string& format, const std::string& tag) {
  const std::string page = read_source(MLV_SOURCE_DIR "/docs/formats/" + format + ".md").text;
  const std::string fence = "```" + tag + "\n";
  std::vector<std::string> blocks;
  for (std::size_t at = page.find(fence); at != std::string::npos; at = page.find(fence, at)) {
    at += fence.size();
    blocks.push_back(page.substr(at, page.find("```", at) - at));
  }
  return blocks;
}

Problem loaded(const std::string& path) {
  Diagnostics diagnostics;
  const std::optional<Problem> problem = testing::view_of(load_model({path}, diagnostics));
  CHECK(diagnostics.empty());
  return without_places(problem.value_or(Problem()));
}

TEST_CASE("the manual's files state what it says") {
  Folder folder;
  CHECK(loaded(folder.write("text.lp", examples("lp", "lp").at(0))) == single_level_game());
  CHECK(loaded(folder.write("game.mps", examples("mibs", "mps").at(0))) == single_level_game());
  CHECK(examples("mibs", "aux").size() == 2);
  for (const std::string& aux : examples("mibs", "aux")) CHECK(loaded(folder.write("game.aux", aux)) == bilevel_game());
  CHECK(loaded(folder.write("seller.json", examples("json", "json").at(0))).scenarios.at(1) ==
        Scenario{"busy", 0.7, {{Change::Target::variable_upper, -1, 1, 60}}});
}

}  // namespace
}  // namespace mlv::test
