#include "compiler/formats/load.hpp"
#include "tests/formats/gzip.hpp"
#include "tests/formats/support.hpp"
#include "tests/support/view.hpp"

namespace mlv::test {
namespace {

using Files = std::vector<std::pair<std::string, std::string_view>>;

/// The first of some files, loaded from a folder that holds them all.
struct Loading {
  Diagnostics diagnostics;
  Problem problem;

  /// The request's files are named within the folder.
  explicit Loading(const Files& files, ModelRequest request = {}) {
    Folder folder;
    for (const auto& file : files) folder.write(file.first, file.second);
    request.path = folder.path(files.front().first);
    if (!request.aux_file.empty()) request.aux_file = folder.path(request.aux_file);
    const std::optional<Problem> loaded = testing::view_of(load_model(request, diagnostics));
    CHECK(loaded.has_value() != has_errors(diagnostics));
    problem = without_places(loaded.value_or(Problem()));
  }

  [[nodiscard]] Diagnostic last() const { return diagnostics.empty() ? Diagnostic() : diagnostics.back(); }
};

Loading with_model(std::string_view aux, std::string_view mps = game_mps) {
  return Loading({{"game.aux", aux}, {"game.mps", mps}});
}

TEST_CASE("the AUX dialects and their spellings state the same game") {
  const std::string by_name(game_by_name);
  for (const std::string& aux : std::vector<std::string>{
           std::string(game_by_index), by_name,
           "# remark\nN 1 M 4\nLC y LR a\nLR b\nLR 2\nLR d # last\n\nLO 1.\nOS 1.0",
           edited(edited(edited(by_name, "@NUMCONSTRS", "@NUMCONSTR"), "@CONSTRSBEGIN", "@CONSTRBEGIN"), "@CONSTRSEND",
                  "@CONSTREND"),
           edited(by_name, "@NUMVARS\n", "@objsense min\n@numvars "), edited(by_name, "@MPS\ngame.mps\n", "")}) {
    INFO(aux);
    const Loading loading = with_model(aux);
    CHECK(loading.problem == bilevel_game());
    CHECK(loading.diagnostics.empty());
  }
  CHECK(with_model(edited(game_by_index, "OS 1", "OS -1")).problem.follower ==
        Objective{"", Sense::maximize, {{1, 1}}});
  CHECK(with_model(by_name + "@OBJSENSE\nMAX\n").problem.follower.sense == Sense::maximize);
  CHECK(with_model(edited(game_by_index, "OS 1", "")).last().code == "missing-sense");
}

TEST_CASE("either file finds the other") {
  const std::string packed = gzipped(game_mps);
  const std::string packed_aux = gzipped(game_by_index);
  const std::string names_lp = edited(game_by_name, "@MPS\ngame.mps", "@LP\nmy files\\text");
  const std::string names_packed = edited(game_by_name, "game.mps", "game.mps.gz");
  for (const Files& files :
       std::vector<Files>{{{"a.b.aux", game_by_index}, {"a.b.mps.gz", packed}},
                          {{"a.aux", game_by_index}, {"a.lp", game_lp}},
                          {{"A.AUX", game_by_index}, {"A.MPS.GZ", packed}},
                          {{"a.mps.aux", game_by_index}, {"a.mps", game_mps}},
                          {{"a.txt", game_by_index}, {"a.mps", game_mps}},
                          {{"other.aux", game_by_name}, {"Game.mps.gz", packed}, {"other.mps", ""}},
                          {{"aux/a.aux", game_by_index}, {"a.mps.gz", packed}},
                          {{"aux/a.aux", game_by_name}, {"game.mps", game_mps}},
                          {{"aux/a.aux", game_by_index}, {"aux/a.lp", game_lp}, {"a.mps", ""}},
                          {{"a.aux", names_packed}, {"game.mps", game_mps}},
                          {{"a.aux", names_lp}, {"my files/text", game_lp}},
                          {{"a.mps.gz", packed}, {"a.aux.gz", packed_aux}},
                          {{"a.LP", game_lp}, {"a.Aux", game_by_index}},
                          {{"a.mps", game_mps}, {"a.mps.aux", game_by_index}},
                          {{"a.mps", game_mps}, {"a.txt", game_by_index}}}) {
    INFO(files[0].first, " with ", files[1].first);
    const Loading loading(files);
    CHECK(loading.problem == bilevel_game());
    CHECK(loading.diagnostics.empty());
  }
  CHECK(Loading({{"a.mps", game_mps}, {"a.txt", "Notes"}}).problem == single_level_game());
  CHECK(Loading({{"a.mps", game_mps}, {"a.aux", game_by_name}, {"game.mps", ""}}).last().code == "other-model");
  CHECK(says(Loading({{"a.aux", game_by_index}}).last(), "a.mps.gz"));
  CHECK(Loading({{"a.dat", game_mps}}).last().code == "unknown-format");
}

TEST_CASE("the leader's columns come first, and its rows over follower columns are coupling") {
  const std::string_view lp =
      "min y1 + 2 x1 + 3 y2 + 4 x2\nst\n own: x1 + x2 <= 1\n both: y2 + 5 x2 <= 2\n hers: 6 y1 + x1 <= 3\nend";
  const Problem problem = Loading({{"a.aux", "N 2 M 1 LC 2 LC 0 LR 2 LO 7 LO 8 OS 1"}, {"a.lp", lp}}).problem;
  CHECK(problem.variables == std::vector<Variable>{{"x1", 0}, {"x2", 0}, {"y1", 0}, {"y2", 0}});
  CHECK(problem.first_stage_size == 2);
  CHECK(problem.leader.terms == std::vector<Term>{{0, 2}, {1, 4}, {2, 1}, {3, 3}});
  CHECK(problem.follower.terms == std::vector<Term>{{2, 8}, {3, 7}});
  CHECK(problem.rows == std::vector<Row>{{"own", RowRole::first_stage, {{0, 1}, {1, 1}}, -infinity, 1},
                                         {"both", RowRole::coupling, {{1, 5}, {3, 1}}, -infinity, 2},
                                         {"hers", RowRole::second_stage, {{0, 1}, {2, 6}}, -infinity, 3}});
}

TEST_CASE("AUX entries may be numbers that are names, or names with spaces") {
  const auto follower_of = [](const Loading& loading) { return loading.problem.variables.at(1).name; };
  const std::string_view numbered = "ROWS\n N z\nCOLUMNS\n 1 z 1\n 2 z 1\nENDATA";
  const Loading ambiguous = with_model("N 1 M 0 LC 1 LO 1 OS 1", numbered);
  CHECK(follower_of(ambiguous) == "2");
  CHECK(ambiguous.last().code == "ambiguous-column");
  CHECK(follower_of(with_model("N 1 M 0 LC 2 LO 1 OS 1", numbered)) == "2");
  CHECK(follower_of(with_model("@NUMVARS 1 @NUMCONSTRS 0 @VARSBEGIN 1 5 @VARSEND", numbered)) == "1");
  const std::string_view spaced = "ROWS\n N  z\nCOLUMNS\n    y 1       z         1\n    x 1       z         1\nENDATA";
  CHECK(follower_of(with_model("N 1\nM 0\nLC y 1\nLO 1\nOS 1", spaced)) == "y 1");
  CHECK(follower_of(with_model("@NUMVARS 1 @NUMCONSTRS 0 @VARSBEGIN\ny 1 5\n@VARSEND", spaced)) == "y 1");
}

constexpr std::string_view items_mps =
    "ROWS\n L room\n N cost\nCOLUMNS\n a room 5 cost -9\n b room 4 cost -7\nRHS\n r room 6\nBOUNDS\n BV u a\n UP u b "
    "3\nENDATA";
constexpr std::string_view items_aux = "N 2\nM 3\nLC 2\nLC 3\nLR 1\nLR 2\nLR 3\nLO -9\nLO -7\nOS 1\nIC 5\nIC 2\nIB 4\n";

TEST_CASE("IC and IB add the interdicting leader") {
  const Problem expected{
      .deciders = Deciders::optimistic,
      .variables = {{"interdict[a]", 0, 1, true}, {"interdict[b]", 0, 1, true}, {"a", 0, 1, true}, {"b", 0, 3}},
      .first_stage_size = 2,
      .rows = {{"budget", RowRole::first_stage, {{0, 5}, {1, 2}}, -infinity, 4},
               {"room", RowRole::second_stage, {{2, 5}, {3, 4}}, -infinity, 6},
               {"interdicted[a]", RowRole::second_stage, {{0, 1}, {2, 1}}, -infinity, 1},
               {"interdicted[b]", RowRole::second_stage, {{1, 3}, {3, 1}}, -infinity, 3}},
      .leader = {"cost", Sense::minimize, {{2, 9}, {3, 7}}},
      .follower = {"", Sense::minimize, {{2, -9}, {3, -7}}}};
  CHECK(with_model(items_aux, items_mps).problem == expected);
  CHECK(with_model("N 2 M 1 LC a LC b LR room LO -9 LO -7 OS 1 IC 5 IC 2 IB 4", items_mps).problem == expected);
  CHECK(with_model(items_aux, "OBJSENSE MAX\n" + edited(edited(items_mps, "-9", "9"), "-7", "7")).problem == expected);
  CHECK(with_model(items_aux, edited(items_mps, "RHS", " c cost 1\nRHS")).last().code == "wrong-count");
  CHECK(with_model(items_aux, edited(items_mps, "UP u b 3", "PL u b")).last().code == "missing-bound");
  const std::string clash = edited(edited(items_mps, " b room", " interdict[a] room"), "u b", "u interdict[a]");
  CHECK(with_model(items_aux, clash).problem.variables.at(0).name == "_interdict[a]");
}

TEST_CASE("a broken AUX file gets its line and its mend") {
  const auto read = [](const std::string& aux) { return with_model(aux).last(); };
  check_faults(game_by_index,
               {{"N 1", "N 2", "wrong-count", 1, "is 1"},
                {"N 1", "N 99999999999999999999", "wrong-count", 1, "is 1"},
                {"N 1", "N 1\nN 1", "duplicate-entry", 2, "already"},
                {"M 4\n", "", "missing-value", 8, "@NUMCONSTRS"},
                {"LR 3\n", "", "wrong-count", 2, "is 3"},
                {"LO 1\n", "", "wrong-count", 1, "LO"},
                {"LC 1", "LC 2", "index-out-of-range", 3, "from 0"},
                {"LC 1", "LC -1", "index-out-of-range", 3, "-1"},
                {"LC 1", "LC", "missing-value", 3, "LC"},
                {"LR 3", "LR 4", "index-out-of-range", 7, "objective"},
                {"LR 3", "LR 1", "duplicate-entry", 7, "twice"},
                {"LO 1", "LO 1,5", "bad-number", 8, "1,5"},
                {"OS 1", "OS 0", "bad-sense", 9, "-1"},
                {"OS 1", "SENSE 1", "bad-keyword", 9, "SENSE"}},
               read);
  check_faults(game_by_name,
               {{"y 1", "z 1", "unknown-name", 6, "'z'"},
                {"y 1", "y", "missing-value", 6, "cost"},
                {"\nd\n", "\ncost\n", "unknown-name", 12, "objective"},
                {"@VARSEND\n", "", "cut-short", 5, "@VARSEND"},
                {"@NUMVARS", "@NUMVAR", "bad-keyword", 1, "did you mean '@NUMVARS'"},
                {"game.mps", "elsewhere.mps", "missing-file", 17, "elsewhere.mps"}},
               read);
  check_faults(items_aux,
               {{"LC 2", "LC 0", "index-out-of-range", 3, "2 to 3"},
                {"LR 1", "LR 0", "index-out-of-range", 5, "budget"},
                {"IC 2\n", "", "wrong-count", 1, "IC"},
                {"IB 4\n", "", "missing-value", 12, "IB"}},
               [](const std::string& aux) { return with_model(aux, items_mps).last(); });
  CHECK(with_model(game_by_index, edited(game_mps, "ENDATA", "")).last().file.ends_with("game.mps"));
}

TEST_CASE("--aux names an AUX file of any name, and wins over files of the model's stem") {
  const Files files{{"a.mps", game_mps}, {"other/follower", game_by_index}, {"a.aux", ""}, {"a.sto", ""}};
  CHECK(Loading(files, {.aux_file = "other/follower"}).problem == bilevel_game());
  CHECK(Loading(files, {.aux_file = "lost.aux"}).last().code == "missing-file");
  CHECK(Loading(files, {.time_file = "a.tim", .aux_file = "a.aux"}).last().code == "usage");
  for (const char* model : {"a.mlv", "a.json", "a.aux", "a.cor"})
    CHECK(Loading({{model, game_mps}, {"f", game_by_index}}, {.aux_file = "f"}).last().code == "usage");
}

TEST_CASE("--pessimistic needs a follower whose file cannot say so") {
  Problem expected = bilevel_game();
  expected.deciders = Deciders::pessimistic;
  CHECK(Loading({{"a.aux", game_by_index}, {"a.mps", game_mps}}, {.pessimistic = true}).problem == expected);
  CHECK(says(Loading({{"a.mps", game_mps}}, {.pessimistic = true}).last(), "has none"));
  CHECK(says(Loading({{"a.mlv", "leader { } follower { var y; }"}}, {.pessimistic = true}).last(),
             "follower pessimistic"));
}

TEST_CASE("rows of one name are told apart by index, and then numbered") {
  const std::string lp = edited(edited(game_lp, " b:", " a#2:"), " c:", " a:");
  const Problem problem = Loading({{"a.aux", game_by_index}, {"a.lp", lp}}).problem;
  CHECK(problem.rows.at(0).name == "a");
  CHECK(problem.rows.at(2).name == "a#3");
  CHECK(Loading({{"a.aux", "N 1 M 1 LC y LR a LO 1 OS 1"}, {"a.lp", lp}}).last().code == "ambiguous-name");
}

TEST_CASE("a condition follows its column, and counts as one of the row's") {
  const std::string_view lp = "min y + x\nst\n y = 1 -> x <= 0\n x = 0 -> y <= 0\n x = 1 -> x >= 1\nbin\n x y\nend";
  const Problem game = Loading({{"a.aux", "N 1 M 1 LC 0 LR 1 LO 1 OS 1"}, {"a.lp", lp}}).problem;
  CHECK(
      game.rows ==
      std::vector<Row>{{.role = RowRole::coupling, .terms = {{0, 1}}, .upper = 0, .condition = Condition{1, true}},
                       {.role = RowRole::second_stage, .terms = {{1, 1}}, .upper = 0, .condition = Condition{0, false}},
                       {.terms = {{0, 1}}, .lower = 1, .condition = Condition{0, true}}});
  const Problem blockade =
      Loading({{"a.aux", "N 2 M 1 LC 2 LC 3 LR 1 LO 1 LO 1 OS 1 IC 1 IC 1 IB 1"}, {"a.lp", lp}}).problem;
  CHECK(blockade.rows.at(1).condition == Condition{2, true});
}

TEST_CASE("an AUX file and its model may spell accents differently") {
  const std::string aux = "N 1 M 0 LC Zu\u0308rich LO 1 OS 1\n@LP Gene\u0300ve.lp";
  const Loading loading({{"a.aux", aux}, {"Gene\u0300ve.lp", "min Z\u00FCrich + x\nend"}});
  CHECK(loading.problem.variables.at(1).name == "Z\u00FCrich");
}

}  // namespace
}  // namespace mlv::test
