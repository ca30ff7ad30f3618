#include "runtime/cli/command_options.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "runtime/algorithms/registry.hpp"
#include "runtime/cli/option_values.hpp"

namespace mlv {
namespace {

constexpr int max_threads = 1024;
constexpr int max_replications = 100'000;
constexpr int max_fresh_draws = 100'000'000;

/// CLI11 only splits the words. We read the values, since it would take "nan", or "010" as 8.
CLI::Option* add_value(CLI::App& app, const std::string& name, const std::string& placeholder, const std::string& help,
                       const std::function<void(const std::string&)>& take) {
  const auto callback = [name, take](const CLI::results_t& words) {
    const std::string& word = words.front();
    if (word.empty()) refuse_usage(fmt::format("the value of {} is empty", name), "give a value");
    if (name.starts_with('-') && word.starts_with("--")) {
      refuse_usage(fmt::format("{} needs a value", name.substr(0, name.find(','))),
                   fmt::format("give one before {}", word));
    }
    take(word);
    return true;
  };
  return app.add_option(name, callback, help)->type_name(placeholder);
}

void add_text(CLI::App& app, const std::string& name, const std::string& placeholder, const std::string& help,
              std::string& text) {
  add_value(app, name, placeholder, help, [&text](const std::string& word) {
    text = word;
  })->required(!name.starts_with('-'));
}

void add_amount(CLI::App& app, const std::string& name, const std::string& placeholder, const std::string& help,
                double& amount) {
  add_value(app, name, placeholder, help,
            [name, &amount](const std::string& word) { amount = amount_option(name, word); });
}

template <typename Count, typename Target>
void add_count(CLI::App& app, const std::string& name, const std::string& help, Target& count, Count least,
               Count most = std::numeric_limits<Count>::max()) {
  add_value(app, name, "N", help, [name, &count, least, most](const std::string& word) {
    count = static_cast<Count>(count_option(name, word, least, most));
  });
}

/// An option that may be given again and again, with one value each time.
void add_list(CLI::App& app, const std::string& name, const std::string& placeholder, const std::string& help,
              std::vector<std::string>& list) {
  const auto keep = [&list](const CLI::results_t& words) {
    list = words;
    return true;
  };
  app.add_option(name, keep, help)->type_name(placeholder)->take_all();
}

void add_limit_options(CLI::App& app, SizeLimits& limits) {
  const auto add = [&](const std::string& name, const std::string& what, long& limit, long most) {
    add_count(app, name, fmt::format("{} (default: {})", what, limit), limit, 1L, most);
    app.get_option(name)->group("Limits on a model's size");
  };
  add("--max-nesting", "Brackets and operators within each other", limits.nesting, 2000);
  add("--max-elements", "Elements of a set or a declaration; also variables and rows", limits.elements, 2'000'000'000);
  add("--max-numbers", "Coefficients and random numbers", limits.numbers, 1'000'000'000'000);
  add("--max-steps", "Elements that one statement's loops visit", limits.steps, 1'000'000'000'000'000);
  add("--max-scenarios", "Scenarios that are listed in full", limits.scenarios, 2'000'000'000);
  add("--max-file-size", "Megabytes of a file, unpacked", limits.file_megabytes, 2000);
}

/// The model, and the options that shape it.
void add_model(CLI::App& app, Arguments& arguments) {
  add_text(app, "MODEL", "", "A .mlv model, a compiled .json, an .aux, .mps or .lp file, or one of three SMPS files",
           arguments.model.path);
  add_list(app, "--data", "FILE", "A .json or .csv file for the model, or NAME=FILE for a matrix",
           arguments.model.options.data);
  add_list(app, "--set", "NAME=VALUE", "A value for a parameter or a set, which wins over all data",
           arguments.model.options.settings);
  add_text(app, "--time-file", "FILE", "The TIME file of an SMPS core (default: the one of the same stem)",
           arguments.model.time_file);
  add_text(app, "--stoch-file", "FILE", "Its STOCH file (default: likewise)", arguments.model.stoch_file);
  add_text(app, "--aux", "FILE", "The AUX file of an MPS or LP file (default: likewise)", arguments.model.aux_file);
  app.add_flag("--pessimistic", arguments.model.pessimistic,
               "The follower of an AUX or SMPS file breaks ties against the leader")
      ->disable_flag_override();
  add_count(app, "--samples", "Draw N scenarios in place of all of them", arguments.model.options.samples, 1);
  add_count(app, "--seed", "The seed of that draw (default: 0)", arguments.model.options.seed, std::uint64_t{0});
  add_limit_options(app, arguments.model.options.limits);
}

Engine engine_option(const std::string& word) {
  constexpr std::array<std::pair<std::string_view, Engine>, 4> engines{
      {{"auto", Engine::automatic}, {"dense", Engine::dense}, {"coin", Engine::coin}, {"highs", Engine::highs}}};
  for (const auto& [name, engine] : engines) {
    if (name == word) return engine;
  }
  refuse_usage(fmt::format("'{}' is not an engine for --engine", word), "write auto, dense, coin or highs");
}

void add_work_options(CLI::App& app, Arguments& arguments) {
  add_value(app, "--engine", "NAME", "auto (the default), dense, coin or highs: what solves every LP and MILP",
            [&arguments](const std::string& word) { arguments.solve.engine = engine_option(word); });
  add_amount(app, "--time-limit", "S", "Stop after S seconds, reading included", arguments.solve.time_limit);
  add_count(app, "--threads", "Use at most N threads (default: the cores that mlv may use)", arguments.solve.threads, 0,
            max_threads);
}

void add_switches(CLI::App& app, std::vector<std::string>& disabled) {
  std::string help = "Cuts and heuristics to switch off";
  for (const char* mark = ";"; const NamedSwitch& entry : named_switches())
    help += fmt::format("{} {}", std::exchange(mark, ","), entry.name);
  const auto keep = [&disabled](const CLI::results_t& words) {
    for (const std::string& word : words) {
      if (word.starts_with("--")) refuse_usage("--disable needs a value", fmt::format("give one before {}", word));
      for (std::size_t start = 0; start <= word.size(); start += disabled.back().size() + 1)
        disabled.push_back(word.substr(start, word.find(',', start) - start));
    }
    std::ignore = Switches::without(disabled);  // Refuses a wrong name before the model is read.
    return true;
  };
  app.add_option("--disable", keep, help)->type_name("NAME[,NAME]")->take_all();
}

void add_result_file(CLI::App& app, Arguments& arguments) {
  add_text(app, "-o,--output", "FILE", "Also write the JSON result there, whole or not at all", arguments.output_path);
}

void add_fixes(CLI::App& app, Arguments& arguments) {
  const auto keep = [&arguments](const CLI::results_t& words) {
    arguments.fixes = words;
    return true;
  };
  app.add_option("--fix", keep, "NAME=VALUE, or a result file; variables not given are 0")
      ->type_name("ITEM")
      ->expected(1, -1)
      ->allow_extra_args();
}

double place_option(const std::string& name, const std::string& word) {
  const std::optional<double> place = finite_number(word);
  if (!place || std::abs(*place) > 1e12)
    refuse_usage(fmt::format("{} takes a number of size at most 1e12, and '{}' is none", name, word),
                 fmt::format("write it as in '{} -2.5'", name));
  return *place;
}

}  // namespace

void add_solve_options(CLI::App& app, Arguments& arguments) {
  add_model(app, arguments);
  std::string names = "auto (the default)";
  for (const Algorithm& algorithm : algorithms()) names += fmt::format(", {}", algorithm.name);
  add_text(app, "--algorithm", "NAME", names, arguments.solve.algorithm);
  add_switches(app, arguments.solve.disabled);
  add_amount(app, "--gap", "G", "Stop when |objective - bound| <= G * max(1, |objective|) (default: 1e-6)",
             arguments.solve.gap);
  add_count(app, "--node-limit", "Stop after N nodes", arguments.solve.node_limit, 0L);
  add_value(
      app, "--memory-limit", "MB",
      "Search depth first near MB megabytes, and stop there (default: most of the machine's)",
      [&arguments](const std::string& word) { arguments.solve.memory_limit = amount_option("--memory-limit", word); });
  add_text(app, "--start", "FILE", "Begin from this result's first decision, also after the data changed",
           arguments.start_path);
  add_text(app, "--check-against", "FILE", "For debugging: name the step that removes this result's point",
           arguments.result_path);
  add_count(app, "--replications", "Solve N samples, for 95 % intervals around the true optimum (default: 1)",
            arguments.sampling.replications, 1, max_replications);
  add_count(app, "--fresh-samples", "Price the decision on N fresh draws (default: 20 times --samples, at least 2000)",
            arguments.sampling.fresh_draws, 2, max_fresh_draws);
  app.add_flag("--value-of-information", arguments.value_of_information, "Add the EVPI and the VSS")
      ->disable_flag_override();
  add_work_options(app, arguments);
  add_result_file(app, arguments);
  add_text(app, "--report", "FILE", "Also write a page for people there (.html)", arguments.report_path);
}

void add_compile_options(CLI::App& app, Arguments& arguments) {
  add_model(app, arguments);
  add_text(app, "--to", "FORMAT",
           "json: the compiled problem; mlv, mibs or smps: the same model; mps or lp: its extensive form",
           arguments.format);
  app.get_option("--to")->required();
  add_text(app, "-o,--output", "FILE", "Write there, whole or not at all (default: standard output)",
           arguments.output_path);
}

void add_verify_options(CLI::App& app, Arguments& arguments) {
  add_model(app, arguments);
  add_text(app, "RESULT", "", "A result that 'mlv solve -o' or 'mlv evaluate -o' wrote", arguments.result_path);
  add_work_options(app, arguments);
}

void add_evaluate_options(CLI::App& app, Arguments& arguments) {
  add_model(app, arguments);
  add_fixes(app, arguments);
  add_work_options(app, arguments);
  add_result_file(app, arguments);
}

void add_value_function_options(CLI::App& app, Arguments& arguments) {
  add_model(app, arguments);
  SweepArguments& sweep = arguments.sweep;
  add_text(app, "--row", "NAME", "Sweep the right-hand side of this second-stage constraint", sweep.row);
  add_text(app, "--var", "NAME", "Or sweep this first-stage variable, and add the risk function and the objective",
           sweep.variable);
  add_value(app, "--from", "A", "Where the sweep starts (with --var, by default its lower bound)",
            [&sweep](const std::string& word) { sweep.from = place_option("--from", word); });
  add_value(app, "--to", "B", "Where it ends (with --var, by default its upper bound)",
            [&sweep](const std::string& word) { sweep.to = place_option("--to", word); });
  const auto keep = [&sweep](const CLI::results_t& words) {
    for (const std::string& word : words) sweep.places.push_back(place_option("--at", word));
    return true;
  };
  app.add_option("--at", keep, "Solve there, for the dual and primal functions; give it as often as you like")
      ->type_name("B")
      ->take_all();
  add_text(app, "--scenario", "NAME", "Take the data of this scenario (default: the first)", sweep.scenario);
  add_fixes(app, arguments);
  add_work_options(app, arguments);
  add_text(app, "-o,--output", "FILE", "Also write a drawing (.svg) or a page (.html) there, or else the JSON",
           arguments.output_path);
}

void add_check_options(CLI::App& app, Arguments& arguments) { add_model(app, arguments); }

void add_report_options(CLI::App& app, Arguments& arguments) {
  add_text(app, "RESULT", "", "What -o of 'mlv solve', 'mlv evaluate' or 'mlv value-function' wrote",
           arguments.result_path);
  add_text(app, "-o,--output", "FILE", "A page (.html) or a table (.csv) (default: the table, to standard output)",
           arguments.output_path);
}

void add_format_options(CLI::App& app, Arguments& arguments) {
  app.add_option("FILE", arguments.files, ".mlv models; '-' reads standard input and writes standard output")
      ->type_name("")
      ->required();
  app.add_flag("--check", arguments.only_checks, "Change nothing, and fail on each file that would change")
      ->disable_flag_override();
}

}  // namespace mlv
