#include <random>

#include "compiler/formats/load.hpp"
#include "compiler/formats/problem_json.hpp"
#include "tests/formats/news.hpp"
#include "tests/formats/support.hpp"
#include "tests/support/view.hpp"

namespace mlv::test {
namespace {

/// The text with a few random pieces removed, repeated or replaced, or cut short.
std::string damaged(std::string text, std::mt19937& random) {
  const std::vector<std::string> pieces{" ", "\n", "-", "0", "1e30", "1e29", "*", ":",
                                        "[", "\"", ",", "é", "\xFF", "<=",   "@", "x"};
  for (std::size_t edits = 1 + random() % 3; edits > 0 && !text.empty(); --edits) {
    const std::size_t at = random() % text.size();
    const std::size_t size = random() % 8;
    const std::size_t kind = random() % 16;
    if (kind == 0) {
      text.resize(at);
    } else if (kind < 5) {
      text.erase(at, size);
    } else if (kind < 9) {
      text.insert(at, text.substr(random() % text.size(), 3 * size));
    } else {
      text.replace(at, size / 4, pieces[random() % pieces.size()]);
    }
  }
  return text;
}

TEST_CASE("a damaged file gives an error with its place and its mend, or a problem that keeps every rule") {
  const std::vector<std::pair<std::string, std::string>> files{
      {"lone.mps", std::string(game_mps)},
      {"text.lp", std::string(game_lp)},
      {"game.aux", std::string(game_by_index)},
      {"game.aux", "N 2 M 4 LC 2 LC 3 LR 1 LR 2 LR 3 LR 4 LO 1 LO 2 OS 1 IC 1 IC 2 IB 2"},
      {"named.aux", std::string(game_by_name)},
      {"a.cor", std::string(news_core)},
      {"b.tim", std::string(news_time)},
      {"b.tim", std::string(news_explicit_time)},
      {"c.sto", std::string(news_mixed_stoch)},
      {"problem.json", read_source(MLV_SOURCE_DIR "/tests/formats/files/problem-1.json").text}};
  Folder folder;
  folder.write("game.mps", game_mps);
  for (const std::string stem : {"a", "b", "c"}) {
    folder.write(stem + ".cor", news_core);
    folder.write(stem + ".tim", news_time);
    folder.write(stem + ".sto", news_mixed_stoch);
  }
  std::mt19937 random(1);
  int accepted = 0;
  for (int round = 0; round < 10000; ++round) {
    const auto& file = files[round % files.size()];
    const std::string text = damaged(file.second, random);
    INFO(text);
    Diagnostics diagnostics;
    const std::optional<Problem> problem = testing::view_of(load_model({folder.write(file.first, text)}, diagnostics));
    REQUIRE(problem.has_value() != has_errors(diagnostics));
    if (problem) {
      ++accepted;
      CHECK(read_problem_json({"again.json", write_problem_json(*problem)}).two_stage_view() == *problem);
    }
    for (const Diagnostic& diagnostic : diagnostics) {
      CHECK_FALSE(diagnostic.hint.empty());
      CHECK((diagnostic.line > 0 || diagnostic.code == "empty-file" || diagnostic.code == "missing-file"));
    }
  }
  CHECK(accepted > 0);
}

}  // namespace
}  // namespace mlv::test
