#include "tests/fuzz/targets.hpp"

#include <array>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include <unistd.h>

#include "compiler/formats/load.hpp"
#include "compiler/formats/problem_json.hpp"
#include "compiler/model/validate.hpp"
#include "editor-support/layout/layout.hpp"
#include "editor-support/server/findings.hpp"
#include "editor-support/server/session.hpp"

namespace mlv::fuzz {
namespace {

namespace fs = std::filesystem;

constexpr SizeLimits small{
    .elements = 5000, .numbers = 100'000, .steps = 100'000, .scenarios = 200, .file_megabytes = 1};
constexpr std::string_view divider = "\n=====\n";

class Scratch {
 public:
  Scratch() { fs::create_directory(folder_); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
  }

  /// Shares the bytes out among files at each divider. Returns the first one's path.
  [[nodiscard]] std::string write(std::string_view bytes, std::initializer_list<const char*> names) const {
    for (const char* name : names) {
      const std::string_view part = bytes.substr(0, bytes.find(divider));
      std::ofstream(folder_ / name, std::ios::binary) << part;
      bytes.remove_prefix(std::min(bytes.size(), part.size() + divider.size()));
    }
    return folder_ / *names.begin();
  }

 private:
  fs::path folder_ = fs::temp_directory_path() / ("mlv-fuzz-" + std::to_string(getpid()));
};

void expect(bool holds, const std::string& claim) {
  if (!holds) throw std::logic_error("it does not hold that " + claim);
}

/// A reader gives either an error, or a problem that keeps every rule of a compiled one.
void load(const std::string& path, int samples = 0) {
  Diagnostics diagnostics;
  const std::optional<GeneralModel> model =
      load_model({path, {.samples = samples, .limits = small, .warns_of_unused = true}}, diagnostics);
  expect(model.has_value() != has_errors(diagnostics), "there is a model or an error");
  if (!model) return;
  expect(!validate(*model), "the model is valid");
  const std::string written = write_problem_json(model->two_stage_view());
  expect(write_problem_json(read_problem_json({"again.json", written}).two_stage_view()) == written,
         "the problem reads back");
}

void language(std::string_view bytes) {
  const Scratch scratch;
  const std::string path = scratch.write(bytes, {"m.mlv"});
  load(path, bytes.size() % 2 == 0 ? 0 : 3);
  try {
    Diagnostics diagnostics;
    const std::optional<std::string> text = lay_out(read_source(path, small.file_bytes()), diagnostics);
    expect(!text || lay_out({path, *text}, diagnostics) == text, "a layout stays");
  } catch (const DiagnosticError&) {  // The bytes are no text.
  }
}

void tables(std::string_view bytes) {
  constexpr std::array models{
      "set Items; param profit[Items]; param weight[Items] >= 0 default 1; param budget default 3;",
      "set Arcs(tail, head); param cost[Arcs]; param open[Arcs] binary default 1;",
      "set Days; set Goods; param history[Days, Goods];",
      "set Days = 1..3; set Goods = {\"a\", \"b\"}; param history[Days, Goods] default 0;"};
  const Scratch scratch;
  const bool is_json = bytes.starts_with('{');
  const char* const file = is_json ? "history.json" : "history.csv";
  static_cast<void>(scratch.write(bytes, {file}));
  for (const std::string model : models)
    load(scratch.write(model + "data \"" + file + "\"; leader { var x binary; }", {"m.mlv"}));
}

void flat(std::string_view bytes) {
  const Scratch scratch;
  load(scratch.write(bytes, {bytes.starts_with('\\') ? "m.lp" : "m.mps"}));
}

void mibs(std::string_view bytes) { load(Scratch().write(bytes, {"m.aux", "m.mps"})); }

void smps(std::string_view bytes) {
  load(Scratch().write(bytes, {"m.sto", "m.tim", "m.cor"}), bytes.size() % 2 == 0 ? 0 : 3);
}

void compiled(std::string_view bytes) { load(Scratch().write(bytes, {"m.json"})); }

/// The bytes are a stream, and each of their lines is a message too, which spares the fuzzer the counting.
void messages(std::string_view bytes) {
  using server::Json;
  server::Session session({[](const Json& message) {
                             const std::string text = server::framed(message);
                             expect(text.find("\"code\":-32603,") == std::string::npos, "no request fails: " + text);
                           },
                           [](const std::string& /*uri*/) {}});
  session.receive(R"({"id": 0, "method": "initialize"})");
  server::Framer framer;
  framer.feed(bytes);
  while (const std::optional<std::string> content = framer.next()) session.receive(*content);
  while (!bytes.empty()) {
    const std::string_view line = bytes.substr(0, bytes.find('\n'));
    bytes.remove_prefix(std::min(bytes.size(), line.size() + 1));
    session.receive(line);
    while (const server::Document* const document = session.take_unchecked())
      session.publish(document->uri(), server::findings_within(*document, small));
  }
}

}  // namespace

std::span<const Target> targets() {
  static constexpr std::array all{Target{"mlv", language}, Target{"csv", tables}, Target{"mps", flat},
                                  Target{"aux", mibs},     Target{"smps", smps},  Target{"json", compiled},
                                  Target{"lsp", messages}};
  return all;
}

}  // namespace mlv::fuzz
