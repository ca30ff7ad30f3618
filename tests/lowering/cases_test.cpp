// Runs the models in cases/. Each starts with "#### its title" and carries all that it must give:
//   #> a line of the compiled problem's listing; together they are the whole listing
//   #! code | underlined text | words of the message or hint, at the end of the line of a diagnostic
// A diagnostic that is not announced fails the case, so every case also tests that errors do not cascade.

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include <fmt/core.h>

#include "compiler/problem/realise.hpp"
#include "tests/lowering/support.hpp"
#include "tests/support/view.hpp"

namespace mlv {
namespace {

struct Announced {
  int line = 0;
  std::string code;
  std::string underlined;
  std::string words;
};

struct Case {
  std::string title;
  std::string text;
  std::string listing;
  std::vector<Announced> diagnostics;
  int lines = 0;
};

Announced announced(int line, const std::string& note) {
  const std::size_t first = note.find(" | ");
  const std::size_t second = note.rfind(" | ");
  return {line, note.substr(0, first), note.substr(first + 3, second - first - 3), note.substr(second + 3)};
}

std::vector<Case> read_cases() {
  std::vector<std::filesystem::path> paths(std::filesystem::directory_iterator(MLV_SOURCE_DIR "/tests/lowering/cases"),
                                           {});
  std::ranges::sort(paths);
  std::vector<Case> cases;
  for (const std::filesystem::path& path : paths) {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      if (line.starts_with("#### ")) cases.push_back({path.filename().string() + ": " + line.substr(5)});
      Case& last = cases.back();
      ++last.lines;
      if (line.starts_with("#> ")) last.listing += line.substr(3) + "\n";
      if (const std::size_t note = line.find(" #! "); note != std::string::npos) {
        last.diagnostics.push_back(announced(last.lines, line.substr(note + 4)));
        line.resize(note);
      }
      last.text += line + "\n";
    }
  }
  return cases;
}

std::string show(const Problem& problem, const std::vector<Term>& terms) {
  std::string text;
  for (const Term& term : terms)
    text += fmt::format(" {:+g} {}", term.coefficient, problem.variables[term.column].name);
  return text;
}

std::vector<std::string> core_lines(const Problem& problem) {
  std::vector<std::string> lines;
  for (int column = 0; column < problem.size(); ++column) {
    const Variable& variable = problem.variables[column];
    lines.push_back(fmt::format("{} {}{} [{:g}, {:g}]", problem.is_first_stage(column) ? "first" : "second",
                                variable.name, variable.integer ? " integer" : "", variable.lower, variable.upper));
  }
  for (const Row& row : problem.rows) {
    const char* role = row.role == RowRole::first_stage ? "row1" : row.role == RowRole::coupling ? "coupling" : "row2";
    const std::optional<Condition>& condition = row.condition;
    const std::string premise =
        condition ? fmt::format(" {} = {:d} ==>", problem.variables[condition->column].name, condition->value) : "";
    lines.push_back(fmt::format("{}{}{}:{}{} [{:g}, {:g}]", role, row.name.empty() ? "" : " ", row.name, premise,
                                show(problem, row.terms), row.lower, row.upper));
  }
  for (const Objective* goal : {&problem.leader, &problem.follower}) {
    const bool is_zero = goal->terms.empty() && goal->constant == 0;
    lines.push_back(is_zero ? ""
                            : fmt::format("{} {}{} {:+g}", goal == &problem.leader ? "leader" : "follower",
                                          goal->sense == Sense::minimize ? "min" : "max", show(problem, goal->terms),
                                          goal->constant));
  }
  return lines;
}

/// The core, then each scenario with the lines that it changes.
std::string listing(const Problem& problem) {
  const std::vector<std::string> core = core_lines(problem);
  std::string text = problem.deciders == Deciders::pessimistic ? "pessimistic\n" : "";
  for (const std::string& line : core) text += line.empty() ? "" : line + "\n";
  for (const Scenario& scenario : problem.scenarios) {
    if (scenario.name == "base") continue;
    text += fmt::format("scenario {} {:g}\n", scenario.name, scenario.probability);
    const std::vector<std::string> lines = core_lines(realise(problem, scenario));
    for (std::size_t k = 0; k < lines.size(); ++k) text += lines[k] == core[k] ? "" : "  " + lines[k] + "\n";
    for (const Change& change : scenario.changes) CHECK(change.value != core_value(problem, change));
  }
  if (problem.risk == Risk{}) return text;
  text += fmt::format("risk {:g} expectation {:g} worst_case", problem.risk.expectation, problem.risk.worst_case);
  for (const Risk::Cvar& cvar : problem.risk.cvar) text += fmt::format(" {:g} cvar({:g})", cvar.weight, cvar.level);
  return text + "\n";
}

/// The underlined characters; "^" past the end of the line.
std::string underlined(const Diagnostic& diagnostic) {
  std::string text;
  int column = 0;
  for (const char byte : diagnostic.source_line) {
    if ((byte & 0xC0) != 0x80) ++column;
    if (column >= diagnostic.column && column < diagnostic.column + diagnostic.length) text += byte;
  }
  return text.empty() || text == " " ? "^" : text;
}

TEST_CASE("each model gives what it announces, and nothing else") {
  const std::vector<Case> cases = read_cases();
  REQUIRE(cases.size() > 50);
  for (const Case& one : cases) {
    INFO(one.title);
    Diagnostics diagnostics;
    const std::optional<Problem> problem = testing::view_of(compile({"case.mlv", one.text}, {}, diagnostics));
    CHECK(problem.has_value() != has_errors(diagnostics));
    CHECK((problem ? listing(*problem) : "") == one.listing);
    std::string wanted;
    std::string found;
    for (const Announced& note : one.diagnostics) {
      wanted += fmt::format("{} {} | {} | {}\n", note.line, note.code, note.underlined, note.words);
    }
    for (std::size_t k = 0; k < diagnostics.size(); ++k) {
      const Diagnostic& given = diagnostics[k];
      std::string words = given.message + " / " + given.hint;
      if (k < one.diagnostics.size() && words.find(one.diagnostics[k].words) != std::string::npos) {
        words = one.diagnostics[k].words;
      }
      found += fmt::format("{} {} | {} | {}\n", given.line, given.code, underlined(given), words);
      CHECK_FALSE(given.hint.empty());
    }
    CHECK(found == wanted);
  }
}

TEST_CASE("a damaged model compiles, or has an error with a place and a mend") {
  const std::vector<Case> cases = read_cases();
  std::mt19937 random(1);
  const auto pieces = [](const Case& one) {
    std::vector<std::string> words;
    std::istringstream lines(one.text);
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with('#')) continue;
      for (const char byte : line + "\n") {
        if (words.empty() || std::string_view(" []{}(),;").find(byte) != std::string_view::npos) words.emplace_back();
        words.back() += byte;
      }
    }
    return words;
  };
  for (int round = 0; round < 5000; ++round) {
    std::vector<std::string> words = pieces(cases[random() % cases.size()]);
    const std::vector<std::string> others = pieces(cases[random() % cases.size()]);
    if (words.empty() || others.empty()) continue;
    for (int edit = 0; edit <= round % 3; ++edit) {
      words[random() % words.size()] = random() % 3 == 0 ? "" : others[random() % others.size()];
    }
    std::string text;
    for (const std::string& word : words) text += word;
    INFO(text);
    Diagnostics diagnostics;
    const bool compiles = compile({"case.mlv", text}, {.samples = round % 2}, diagnostics).has_value();
    REQUIRE(compiles != has_errors(diagnostics));
    for (const Diagnostic& given : diagnostics) REQUIRE((given.line > 0 && given.column > 0 && !given.hint.empty()));
  }
}

}  // namespace
}  // namespace mlv
