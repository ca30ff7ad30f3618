#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>

#include <fmt/core.h>
#include <unistd.h>

#include "tests/lowering/support.hpp"
#include "tests/support/view.hpp"

namespace mlv::testing {
namespace {

namespace fs = std::filesystem;
using Files = std::map<std::string, std::string>;
using Words = std::vector<std::string>;

/// A model in a folder of its own. Files whose names start with "option" are given with --data.
struct Trial {
  std::optional<Problem> problem;
  Diagnostics diagnostics;

  Trial(const std::string& model, const Files& files, const Words& settings = {}) {
    const fs::path folder = fs::temp_directory_path() / fmt::format("mlv-data-{}", getpid());
    fs::create_directories(folder);
    CompileOptions options{.settings = settings};
    for (const auto& [name, text] : files) {
      fs::create_directories((folder / name).parent_path());
      std::ofstream(folder / name) << text;
      if (name.starts_with("option")) options.data.push_back((folder / name).string());
    }
    problem = testing::view_of(compile({(folder / "model.mlv").string(), model}, options, diagnostics));
    fs::remove_all(folder);
  }

  /// Each variable with its upper bound, or else the one error with its file and line.
  [[nodiscard]] std::string outcome() const {
    std::string text;
    for (const Diagnostic& fault : diagnostics) {
      if (fault.severity != Severity::error) continue;
      text += fmt::format("{}:{} {}: {} / {}", fs::path(fault.file).filename().string(), fault.line, fault.code,
                          fault.message, fault.hint);
    }
    for (const Variable& variable : problem ? problem->variables : std::vector<Variable>())
      text += fmt::format("{}{}={}", text.empty() ? "" : " ", variable.name, variable.upper);
    return text;
  }
};

void check_error(const Trial& trial, const std::string& start, const Words& words = {}) {
  const std::string outcome = trial.outcome();
  INFO(outcome);
  CHECK(std::ranges::count(trial.diagnostics, Severity::error, &Diagnostic::severity) == 1);
  CHECK(outcome.starts_with(start));
  for (const std::string& word : words) CHECK(outcome.find(word) != std::string::npos);
}

const std::string items = "set Items; param top[Items]; leader { var x[i in Items] <= top[i]; }";
const std::string roads = "set Roads(tail, head); param top[Roads]; leader { var x[(i, j) in Roads] <= top[i, j]; }";
const std::string grid = "set I; set J; param top[I, J] default 0; leader { var x[i in I, j in J] <= top[i, j]; }";

Trial from_csv(const std::string& text, const std::string& model = items) { return {model, {{"option.csv", text}}}; }
Trial from_json(const std::string& text, const std::string& model = items) { return {model, {{"option.json", text}}}; }
Trial from_matrix(const std::string& text, const std::string& model = grid) {
  return {"data \"m.csv\" as top;" + model, {{"m.csv", text}}};
}

TEST_CASE("a table gives the same however it was saved") {
  for (const char* text : {"Items,top\naxe,1.5\nrope,1200\n", "top,Items\r\n1.5,axe\r\n1200,rope",
                           "\xEF\xBB\xBFItems;top\naxe;1,5\nrope;1.200\n", "ITEMS\tTop (kg)\naxe\t1,5\nrope\t1 200\n",
                           "```csv\nItems,top\naxe,1.5\nrope,1200\n```\n", "sep=;\nItems;top\naxe;1.5\nrope;1,200\n",
                           "Items|top\naxe|15e-1\nrope|1'200\n",
                           "Items\n\nStock, \"spring\n,\n Items , top ,\n\n axe , 1.5 \n,,\nrope\u00A0,+1200,\n\n",
                           "\"Items\",\"top\"\n\"axe\",\"1,5\"\n\"rope\",\"1.200,00\"\n",
                           "Items,top\naxe,150%\n# a note\nItems,top\n=\"rope\",\"$1,200.00\"\n"}) {
    INFO(text);
    CHECK(from_csv(text).outcome() == "x[axe]=1.5 x[rope]=1200");
  }
  CHECK(from_csv("Items,top\na,−2\nb,(3)\nc,inf\nd,TRUE\n").outcome() == "x[a]=-2 x[b]=-3 x[c]=inf x[d]=1");
  CHECK(from_csv("Items,top\n\"a, \"\"b\"\"\",1\n7,2\n007,3\n").outcome() == R"(x["a, \"b\""]=1 x[7]=2 x["007"]=3)");
}

TEST_CASE("a number with two readings follows its file, or is refused with both") {
  CHECK(from_csv("Items,top\na,1.234\n").outcome() == "x[a]=1.234");
  CHECK(from_csv("Items;top\na;1,234\n").outcome() == "x[a]=1.234");
  CHECK(from_csv("Items\ttop\na\t1.234\nb\t0.125\n").outcome() == "x[a]=1.234 x[b]=0.125");
  for (const char* text : {"Items;top\nb;2\na;1.234\n", "Items,top\nb,2\na,\"1,234\"\n", "Items\ttop\nb\t2\na\t1,234\n",
                           "Items;top\nb;2.5\na;1,234\nc;2,5\n"})
    check_error(from_csv(text), "option.csv:3 ambiguous-number", {"1.234", "1234"});
}

TEST_CASE("a faulty table is refused at its line") {
  check_error(from_csv("Items,top\na,1\nb,1,5\n"), "option.csv:3 too-many-cells", {"decimal comma"});
  check_error(from_csv("Items,top\na,1\nb,n/a\n"), "option.csv:3 bad-number", {"top[\"b\"]", "n/a"});
  check_error(from_csv("Items,top\na,1\nb,\n"), "option.csv:3 missing-value", {"top[\"b\"]", "default"});
  check_error(from_csv("Items,top\na,1\n,2\n"), "option.csv:3 missing-key");
  check_error(from_csv("Items,top\na,1\na,1\n"), "option.csv:3 duplicate-entry", {"line 2"});
  check_error(from_csv("Items,top\na,1\n\"b,2\n"), "option.csv:3 unclosed-string");
  check_error(from_csv("Items,top\na,1\nb,2\nTotal,3\n"), "option.csv:4 totals");
  check_error(from_csv("Item,top\na,1\n"), "option.csv:1 missing-key", {"'Items'", "'Item'"});
  check_error(from_csv("Items,top,top\na,1,2\n"), "option.csv:1 ambiguous-name", {"column 2", "column 3"});
  check_error(from_csv("Items,top,Items\na,1,b\n"), "option.csv:1 ambiguous-name");
  check_error(from_csv("a,1\nb,2\n"), "option.csv:1 no-header", {"Items, top"});
  check_error(from_csv(" \n"), "option.csv:1 empty-file");
  check_error(from_csv("Items,TOP\na,1\n", "param Top;" + items), "option.csv:1 ambiguous-name", {"'Top'", "'top'"});
  check_error(from_csv("I,top\nwheat,1\nconr,2\n", R"(set I = {"wheat", "corn"}; param top[I]; leader { })"),
              "option.csv:3 outside-index", {"\"corn\""});
  check_error(from_csv("I,top\n1,1\n2,2.5\n", "set I; param top[I] integer; leader { }"), "option.csv:3 check");
}

TEST_CASE("a column that nothing reads is named in a warning") {
  const Trial trial = from_csv("Items,top,fees\na,1,2\n", "param fee default 0;" + items);
  REQUIRE(trial.diagnostics.size() == 1);
  CHECK(trial.problem.has_value());
  CHECK(trial.diagnostics[0].column == 11);
  CHECK(trial.diagnostics[0].hint == "did you mean 'fee'?");
}

TEST_CASE("a table without rows gives an empty set, and a warning") {
  const Trial trial = from_csv("Items,top\n", items);
  REQUIRE(trial.diagnostics.size() == 1);
  CHECK(trial.diagnostics[0].code == "no-rows");
  CHECK(trial.outcome().empty());
}

TEST_CASE("key columns are found by a set, a tuple's columns or an index name") {
  CHECK(from_csv("head,tail,top\na,s,4\nt,a,2\n", roads).outcome() == "x[s,a]=4 x[a,t]=2");
  const std::string square = "leader { var x[a in N, b in N] <= top[a, b]; }";
  const std::string wanted = "x[q,q]=0 x[q,p]=3 x[p,q]=0 x[p,p]=0";
  CHECK(from_csv("from,to,top\nq,p,3\n", "set N; param top[from in N, to in N] default 0;" + square).outcome() ==
        wanted);
  CHECK(from_csv("N,N,top\nq,p,3\n", "set N; param top[N, N] default 0;" + square).outcome() == wanted);
  CHECK(from_csv("t,top\n02,5\n1.0,4\n", "param top[t in 1..2]; leader { var x[t in 1..2] <= top[t]; }").outcome() ==
        "x[1]=4 x[2]=5");
  CHECK(from_csv("I,top\nCAFÉ,5\n7,4\n", R"(set I = {"7", "café"}; param top[I]; leader { var x[i in I] <= top[i]; })")
            .outcome() == R"(x["7"]=4 x[café]=5)");
}

TEST_CASE("a value may recur where a table has more keys than its parameter") {
  const std::string model =
      "set I; set J; param a[I]; param b[I, J]; param n;"
      "leader { var x[i in I, j in J] <= n * a[i] + b[i, j]; }";
  CHECK(from_csv("I,J,a,b,n\np,1,2,3,10\np,2,2,4,\n", model).outcome() == "x[p,1]=23 x[p,2]=24");
  check_error(from_csv("I,J,a,b,n\np,1,2,3,10\np,2,5,4,\n", model), "option.csv:3 duplicate-entry", {"a[\"p\"]"});
}

TEST_CASE("sets with the same columns take the files of their own parameters") {
  const Trial trial(
      "set Roads(tail, head); set Tolled(tail, head); set Shut(tail, head); param length[Roads];"
      "param top[Tolled]; data \"shut.csv\" as Shut;"
      "leader { var x[(i, j) in Tolled] <= top[i, j]; var y[Roads diff Shut] <= 1; }",
      {{"option1.csv", "tail,head,length\n1,2,5\n2,3,5\n"},
       {"option2.csv", "tail,head,top\n2,3,9\n"},
       {"shut.csv", "tail,head\n2,3\n"}});
  CHECK(trial.outcome() == "x[2,3]=9 y[1,2]=1");
}

TEST_CASE("a parameter that is used as an element takes strings") {
  const std::string model = R"(set P; param region[P]; set R = {region[p] for p in P}; leader { var x[R] <= 1; })";
  CHECK(from_csv("P,region\na,NO\nb,12\nc,NO\nd,01\n", model).outcome() == R"(x[NO]=1 x[12]=1 x["01"]=1)");
  const std::string flags = "set P; param open[P]; leader { var x[p in P if open[p] == 1] <= 1; }";
  CHECK(from_csv("P,open\na,yes\nb,no\n", flags).outcome() == "x[a]=1");
  check_error(from_csv("P,open\na,ja\n", flags), "option.csv:2 bad-number");
}

TEST_CASE("a matrix gives a parameter and its sets") {
  for (const char* text :
       {"I,u,v\np,1.5,2\nq,,4\n", ",u,v\np,1.5,2\nq,0,4\n", "Tops, spring\n\n;u;v\np;1,5;2\nq;;4\n;;\n",
        "Tops, spring\nday,u,v\np,1.5,2\nq,,4\n", "Tops\t\t\n\tu\tv\np\t1.5\t2\nq\t\t4\n"}) {
    INFO(text);
    CHECK(from_matrix(text).outcome() == "x[p,u]=1.5 x[p,v]=2 x[q,u]=0 x[q,v]=4");
  }
  CHECK(from_matrix(",a,t\ns,4,\na,,2\n", roads).outcome() == "x[s,a]=4 x[a,t]=2");
  CHECK(from_matrix(",1,2\n1,0,3\n2,4,0\n", "param top[i in 1..2, j in 1..2 if i != j]; leader { var x <= top[2, 1]; }")
            .outcome() == "x=4");
  check_error(from_matrix("day,u\np,1,5\nq,2,5\nr,3,5\n"), "m.csv:2 too-many-cells");
  check_error(from_matrix("J,p,q\nu,1,2\n"), "m.csv:1 shape", {"transpose"});
  check_error(from_matrix("day,u,u\np,1,2\n"), "m.csv:2 duplicate-entry");
  check_error(from_matrix("day,u\np,1\n", items), "m.csv:1 shape", {"two indexes"});
}

TEST_CASE("JSON has the shapes of literals") {
  for (const char* top : {"[4, 2]", R"({"a": {"t": 2}, "s": {"a": 4}})", R"x({"s,a": 4, "('a', 't')": "2"})x"}) {
    INFO(top);
    CHECK(from_json(fmt::format(R"({{"Roads": [["s", "a"], ["a", "t"]], "top": {}}})", top), roads).outcome() ==
          "x[s,a]=4 x[a,t]=2");
  }
  for (const char* top : {"[[1, null], [3, 4]]", R"({"2": [3, 4], "1": {"u": true}})"}) {
    CHECK(from_json(fmt::format(R"({{"I": "1..2", "j": ["u", "v"], "top": {}}})", top), grid).outcome() ==
          "x[1,u]=1 x[1,v]=0 x[2,u]=3 x[2,v]=4");
  }
  CHECK(from_json(R"({"Next": {"1": [2, 3], "2": []}, "Arcs": [[1, 2]]})",
                  "set Next[1..2]; set Arcs; leader { var x[i in 1..2, j in Next[i]] <= j; var y[Arcs] <= 1; }")
            .outcome() == "x[1,2]=2 x[1,3]=3 y[1,2]=1");
  check_error(from_json("{\"Items\": [1, 2],\n\"top\": [1]}"), "option.json:2 shape", {"2 values"});
  check_error(from_json("{\"Items\": [1,\n1], \"top\": 1}"), "option.json:2 duplicate-element");
  check_error(from_json("{\"Items\": [1.5], \"top\": 1}"), "option.json:1 element");
  check_error(from_json("{\"Items\": [1], \"top\": [[1]]}"), "option.json:1 shape");
  check_error(from_json("{\"Items\": [1], \"top\": [\"six\"]}"), "option.json:1 bad-number");
  check_error(from_json("{\"Roads\": [[1, 2], 3]}", roads), "option.json:1 arity");
  check_error(from_json("{\n\"Items\": [1,],\n}"), "option.json:2 syntax");
  check_error(from_json("[1]"), "option.json:1 shape");
}

TEST_CASE("each entry comes from --set, else --data, else data, else the model, else its default") {
  const std::string model =
      "data \"a.json\"; param top[i in 1..5] default 1 = {2: 2, 3: 2, 4: 2, 5: 2};"
      "leader { var x[i in 1..5] <= top[i]; }";
  const Files files{{"a.json", R"({"top": {"3": 3, "4": 3, "5": 3}})"}, {"option.csv", "i,top\n3,\n4,4\n5,4\n"}};
  CHECK(Trial(model, files, {"top[5]=9", "top[5]=5"}).outcome() == "x[1]=1 x[2]=2 x[3]=3 x[4]=4 x[5]=5");
  check_error(Trial(items, {{"option1.csv", "Items,top\na,1\n"}, {"option2.csv", "Items,top\na,2\n"}}),
              "option2.csv:2 duplicate-entry", {"option1.csv"});
}

TEST_CASE("a file that wins replaces a set, unless it only changes some columns") {
  const std::string model = "data \"a.csv\"; set I; param a[I]; param b[I]; leader { var x[i in I] <= a[i] + b[i]; }";
  const std::string base = "I,a,b\np,10,1\nq,20,2\n";
  CHECK(Trial(model, {{"a.csv", base}, {"option.csv", "I,a,b\nr,30,3\n"}}).outcome() == "x[r]=33");
  CHECK(Trial(model, {{"a.csv", base}, {"option.csv", "I,b\nq,5\n"}}).outcome() == "x[p]=11 x[q]=25");
  CHECK(Trial(model, {{"a.csv", base}}, {"I=q"}).outcome() == "x[q]=22");
  check_error(Trial(items, {{"option.json", R"({"Items": ["p", "q"], "top": [1, 2]})"}}, {"Items=q,p"}),
              "option.json:1 shape", {"by key"});
}

TEST_CASE("--set takes literals, and bare words") {
  CHECK(Trial(items, {}, {"Items=2..3", "top=[1/4, -10^2]"}).outcome() == "x[2]=0.25 x[3]=-100");
  CHECK(Trial(items, {}, {"Items={a, \"b c\"}", "top={\"b c\": infinity, a: 2}"}).outcome() == "x[a]=2 x[b c]=inf");
  CHECK(Trial(roads, {}, {"Roads={(s, a), (a, t)}", "top = 2,5", "top[a, t]=1"}).outcome() == "x[s,a]=2.5 x[a,t]=1");
  for (const char* setting : {"top", "top=", "top=[1,", "top=six", "top=1,234", "top[b]=1", "x=1", "=1", "top=1; 2"})
    check_error(Trial(items, {}, {"Items=a", setting}), ":0 ", {fmt::format("--set {}:", setting)});
  check_error(Trial(items, {}, {"Items={1..3}"}), ":0 usage");
}

TEST_CASE("data gives random parameters their defaults") {
  const Trial trial(
      "random top[1..2]; stage 1 { } stage 2 { var y[i in 1..2] <= top[i]; }"
      "scenario usual { } scenario short { top[2] = 1; }",
      {}, {"top=[5, 6]"});
  CHECK(trial.outcome() == "y[1]=5 y[2]=6");
  CHECK(trial.problem->scenarios[1].changes == std::vector<Change>{{Change::Target::variable_upper, -1, 1, 1}});
  check_error(Trial("random r ~ bernoulli(0.5); leader { }", {}, {"r=1"}), "model.mlv:1 not-data");
}

TEST_CASE("damaged data compiles, or has an error with a mend") {
  const std::string pieces = ",;\t\n\"{}[]:.-0 e";
  const Words samples{"tail,head,top\ns,a,4\na,t,2.5\n", ",a,t\ns,4,\na,,2\n",
                      R"({"Roads": [["s", "a"], ["a", "t"]], "top": {"s": {"a": 4}, "a,t": 2}})"};
  for (std::size_t kind = 0; kind < samples.size(); ++kind) {
    for (std::size_t at = 0; at < samples[kind].size(); ++at) {
      for (const char piece : pieces) {
        const std::string text = std::string(samples[kind]).replace(at, at % 3, 1, piece);
        INFO(text);
        const Trial trial = kind == 0   ? from_csv(text, roads)
                            : kind == 1 ? from_matrix(text, roads)
                                        : from_json(text, roads);
        REQUIRE(trial.problem.has_value() != has_errors(trial.diagnostics));
        for (const Diagnostic& fault : trial.diagnostics) REQUIRE((fault.line > 0 && !fault.hint.empty()));
      }
    }
  }
}

TEST_CASE("unused names are warned of on request") {
  const std::string model =
      "set A = 1..2; set B = 1..2; param p = 1; param _q = 1; random r = 1; let e = 1;\n"
      "leader { var x[A]; var idle; minimize cost: x[1]; } scenario s { r = 2; }";
  Diagnostics diagnostics;
  REQUIRE(compile({"test.mlv", model}, {}, diagnostics));
  CHECK(diagnostics.empty());
  REQUIRE(compile({"test.mlv", model}, {.warns_of_unused = true}, diagnostics));
  std::string names;
  for (const Diagnostic& warning : diagnostics)
    names += warning.source_line.substr(warning.column - 1, warning.length) + " ";
  CHECK(names == "B p r e idle ");
}

TEST_CASE("money is not read with three decimals against the custom of its sign") {
  for (const char* text : {"Items;top\na;$1,250\n", "Items,top\na,\"$1,250\"\n", "Items,top\na,€1.250\n",
                           "Items;top\na;1.250 €\n", "Items\ttop\na\t£1,250\n", "Items;top\na;+$1,250\n"}) {
    INFO(text);
    CHECK(from_csv(text).outcome() == "x[a]=1250");
  }
  CHECK(from_json(R"x({"Items": ["a", "b"], "top": ["€1.250", "($1,250)"]})x").outcome() == "x[a]=1250 x[b]=-1250");
  CHECK(Trial(items, {}, {"Items=a", "top=€1.250"}).outcome() == "x[a]=1250");
  CHECK(from_csv("Items,top\na,$3.499\n").outcome() == "x[a]=3.499");
  CHECK(from_csv("Items;top\na;€1,759\nb;€1,8\n").outcome() == "x[a]=1.759 x[b]=1.8");
  for (const char* text : {"Items;top\na;$1,250\nb;2,5\n", "Items,top\na,€1.250\nb,2.5\n", "Items;top\na;€1,250\n",
                           "Items;top\na;1,250\nb;$2,500\n"})
    check_error(from_csv(text), "option.csv:2 ambiguous-number", {"1.25", "1250"});
}

TEST_CASE("a key may start with the sign of a comment") {
  const std::string model = "set Items; param top[Items] default 5; leader { var x[i in Items] <= top[i]; }";
  for (const char* text :
       {"Items,top\n\"#1\",\nb,4\n", "Items,top\n\"#1\"\n#note\nb,4\n", "Items,top\n#1,\n# a note,\n#,\nb,4\n"}) {
    INFO(text);
    CHECK(from_csv(text, model).outcome() == "x[#1]=5 x[b]=4");
  }
  CHECK(from_csv("Items\n#1\n# a note\n#b\n", model).outcome() == "x[#1]=5 x[#b]=5");
  check_error(from_csv("Items,top\n#red,\nb,4\n", model), "option.csv:2 ambiguous-name", {"quotes"});
  for (const char* text :
       {"#,1,2\n\"#p\",3,4\nq,5,6\n", "\"# of\",1,2\n#p,3,4\nq,5,6\n", "# a, b, c\n,1,2\n#p,3,4\nq,5,6\n"})
    CHECK(from_matrix(text).outcome() == "x[#p,1]=3 x[#p,2]=4 x[q,1]=5 x[q,2]=6");
}

TEST_CASE("a comma in a key is decimal only where commas part nothing") {
  const std::string pairs = "param top[1..2, 0..1] default 0; leader { var x <= top[1, 0]; }";
  for (const char* key : {"1,0", "1,00", "1, 0", "(1,0)"})
    CHECK(from_json(fmt::format(R"({{"top": {{"{}": 7}}}})", key), pairs).outcome() == "x=7");
  CHECK(Trial(pairs, {}, {"top[1,0]=7"}).outcome() == "x=7");
  check_error(Trial(items, {}, {"Items=1..2", "top=0", "top[1,0]=7"}), ":0 outside-index");
  CHECK(from_json(R"({"Items": [1, "1,0"], "top": {"1,0": 7, "1": 8}})").outcome() == R"(x[1]=8 x["1,0"]=7)");
  CHECK(from_csv("Items,top\n\"1,0\",7\n1,8\n").outcome() == R"(x["1,0"]=7 x[1]=8)");
  CHECK(from_csv("Items;top\n1,0;7\n").outcome() == "x[1]=7");
}

TEST_CASE("data may spell an accent as a separate mark") {
  const std::string model =
      "set St\u00E4dte; param gr\u00F6sse[St\u00E4dte]; param land[St\u00E4dte];"
      "leader { var x[s in St\u00E4dte if land[s] == \"\u00D6\"] <= gr\u00F6sse[s]; }";
  const std::string wanted = "x[Z\u00FCrs]=4";
  CHECK(from_csv("Sta\u0308dte,gro\u0308sse,land\nZu\u0308rs,4,O\u0308\n", model).outcome() == wanted);
  CHECK(from_json(R"({"Sta\u0308dte": ["Zu\u0308rs"], "gro\u0308sse": {"Z\u00FCrs": 4}, "land": "O\u0308"})", model)
            .outcome() == wanted);
  CHECK(Trial(model, {}, {"Sta\u0308dte=Z\u00FCrs", "gro\u0308sse[Zu\u0308rs]=4", "land=O\u0308"}).outcome() == wanted);
  CHECK(Trial("data \"\u00E9/\u00E9.csv\";" + items, {{"e\u0301/e\u0301.csv", "Items,top\na,1\n"}}).outcome() ==
        "x[a]=1");
}

}  // namespace
}  // namespace mlv::testing
