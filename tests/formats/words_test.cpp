#include "compiler/formats/text/words.hpp"

#include <cstdlib>
#include <random>

#include "tests/formats/support.hpp"

namespace mlv::test {
namespace {

TEST_CASE("decimals round as the C library rounds them") {
  std::mt19937_64 random(1);
  for (int round = 0; round < 5000; ++round) {
    std::string word = std::to_string(random() >> (random() % 64));
    word.insert(random() % (word.size() + 1), ".");
    if (round % 2 == 0) word.insert(0, 1, '-');
    CHECK(parse_number(word) == std::strtod(word.c_str(), nullptr));
  }
  for (const std::string_view word : {"", ".", "-", "+-1", "1.2.3", "1e", "0x10", "1 2", "nan"})
    CHECK_FALSE(parse_number(word));
}

TEST_CASE("words of any length come apart at blanks of any length") {
  const std::vector<std::string> blanks{" ", " ", " ", "\t", "\u00A0"};
  const std::vector<std::string> letters{"a", "!", "~", "7", "é", "\u2212"};
  std::mt19937 random(1);
  const auto run_of = [&random](const std::vector<std::string>& pieces) {
    std::string run;
    for (std::size_t count = 1 + random() % 20; count > 0; --count) run += pieces[random() % pieces.size()];
    return run;
  };
  for (int round = 0; round < 500; ++round) {
    const std::vector<std::string> words{run_of(letters), run_of(letters), run_of(letters)};
    std::string text;
    for (const std::string& word : words) text.append(run_of(blanks)).append(word);
    std::string_view line = text;
    for (const std::string& word : words) CHECK(std::string(take_word(line)) == word);
    CHECK(take_word(line).empty());
  }
}

}  // namespace
}  // namespace mlv::test
