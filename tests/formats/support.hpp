#pragma once

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <doctest/doctest.h>
#include <unistd.h>

#include "mlv/diagnostic.hpp"
#include "mlv/problem.hpp"

namespace mlv::test {

/// A new folder that is removed with its files.
class Folder {
 public:
  Folder() : path_((std::filesystem::temp_directory_path() / "mlv-formats-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make a scratch folder");
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] std::string path(const std::string& name) const { return path_ + "/" + name; }

  /// Returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

 private:
  std::string path_;
};

/// The diagnostic that the action throws, or one with the code "accepted".
template <typename Action>
Diagnostic error_of(Action action) {
  try {
    static_cast<void>(action());
  } catch (const DiagnosticError& error) {
    return error.diagnostic();
  }
  return {.code = "accepted"};
}

/// The text with the first `from` replaced, which must be there.
inline std::string edited(std::string_view original, std::string_view from, std::string_view to) {
  std::string text(original);
  return text.replace(text.find(from), from.size(), to);
}

inline bool says(const Diagnostic& diagnostic, std::string_view words) {
  return (diagnostic.message + "\n" + diagnostic.hint).find(words) != std::string::npos;
}

inline std::vector<std::string> codes_of(const Diagnostics& diagnostics) {
  std::vector<std::string> codes;
  for (const Diagnostic& diagnostic : diagnostics) codes.push_back(diagnostic.code);
  return codes;
}

inline Problem without_places(Problem problem) {
  problem.source.clear();
  for (Variable& variable : problem.variables) variable.line = 0;
  for (Row& row : problem.rows) row.line = 0;
  return problem;
}

/// An edit that breaks a good file, and the error that it must get.
struct Fault {
  std::string_view from;
  std::string_view to;
  std::string_view code;
  int line = 0;
  std::string_view says;
};

/// `read` gives the error of a text.
template <typename Read>
void check_faults(std::string_view good, const std::vector<Fault>& faults, Read read) {
  for (const Fault& fault : faults) {
    const Diagnostic error = read(edited(good, fault.from, fault.to));
    INFO(std::string(fault.to), " -> ", error.message, " | ", error.hint);
    CHECK(error.code == std::string(fault.code));
    CHECK(error.line == fault.line);
    CHECK(says(error, fault.says));
    CHECK_FALSE(error.hint.empty());
    CHECK_FALSE(error.source_line.empty());
  }
}

/// The example of Moore and Bard (1990).
inline constexpr std::string_view game_mps = R"(NAME game
ROWS
 N cost
 L a
 L b
 L c
 G d
COLUMNS
 M1 'MARKER' 'INTORG'
 x cost -1 a -25
 x b 1 c 2
 x d 2
 y cost -10 a 20
 y b 2 c -1
 y d 10
 M2 'MARKER' 'INTEND'
RHS
 rhs a 30 b 10
 rhs c 15 d 15
BOUNDS
 UP bnd x 10
 UP bnd y 5
ENDATA
)";

inline constexpr std::string_view game_lp = R"(\ Moore and Bard (1990)
Minimize
 cost: - x - 10 y
Subject To
 a: - 25 x + 20 y <= 30
 b: x + 2 y <= 10
 c: 2 x - y <= 15
 d: 2 x + 10 y >= 15
Bounds
 0 <= x <= 10
 y <= 5
Generals
 x y
End
)";

inline constexpr std::string_view game_by_index = "N 1\nM 4\nLC 1\nLR 0\nLR 1\nLR 2\nLR 3\nLO 1\nOS 1\n";

inline constexpr std::string_view game_by_name =
    "@NUMVARS\n1\n@NUMCONSTRS\n4\n@VARSBEGIN\ny 1\n@VARSEND\n@CONSTRSBEGIN\na\nb\nc\nd\n@CONSTRSEND\n"
    "@NAME\nMoore and Bard\n@MPS\ngame.mps\n";

/// What `game_mps` and `game_lp` state.
inline Problem single_level_game() {
  return {.variables = {{"x", 0, 10, true}, {"y", 0, 5, true}},
          .first_stage_size = 2,
          .rows = {{"a", RowRole::first_stage, {{0, -25}, {1, 20}}, -infinity, 30},
                   {"b", RowRole::first_stage, {{0, 1}, {1, 2}}, -infinity, 10},
                   {"c", RowRole::first_stage, {{0, 2}, {1, -1}}, -infinity, 15},
                   {"d", RowRole::first_stage, {{0, 2}, {1, 10}}, 15, infinity}},
          .leader = {"cost", Sense::minimize, {{0, -1}, {1, -10}}}};
}

/// What they state together with either AUX file.
inline Problem bilevel_game() {
  Problem game = single_level_game();
  game.deciders = Deciders::optimistic;
  game.first_stage_size = 1;
  game.follower.terms = {{1, 1}};
  for (Row& row : game.rows) row.role = RowRole::second_stage;
  return game;
}

}  // namespace mlv::test
