#include "runtime/cli/command_line.hpp"

#include <array>
#include <cmath>
#include <limits>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "grammar/suggest.hpp"
#include "runtime/algorithms/registry.hpp"
#include "runtime/cli/option_values.hpp"
#include "runtime/output/documents.hpp"

namespace mlv {
namespace {

constexpr int most_threads = 1024;
constexpr int most_replications = 100'000;
constexpr int most_fresh_draws = 100'000'000;

[[noreturn]] void refuse(std::string message, std::string hint) {
  throw DiagnosticError({.code = "usage", .message = std::move(message), .hint = std::move(hint)});
}

/// CLI11 only splits the words. We read the values, since it would take "nan", or "010" as 8.
CLI::Option* add_value(CLI::App& app, const std::string& name, const std::string& placeholder, const std::string& help,
                       const std::function<void(const std::string&)>& take) {
  const auto callback = [name, take](const CLI::results_t& words) {
    const std::string& word = words.front();
    if (word.empty()) refuse(fmt::format("the value of {} is empty", name), "give a value");
    if (name.starts_with('-') && word.starts_with("--")) {
      refuse(fmt::format("{} needs a value", name.substr(0, name.find(','))), fmt::format("give one before {}", word));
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

void add_work_options(CLI::App& app, Arguments& arguments) {
  add_amount(app, "--time-limit", "S", "Stop after S seconds, reading included", arguments.solve.time_limit);
  add_count(app, "--threads", "Use at most N threads (default: all cores)", arguments.solve.threads, 0, most_threads);
}

void add_result_file(CLI::App& app, Arguments& arguments) {
  add_text(app, "-o,--output", "FILE", "Also write the JSON result there, whole or not at all", arguments.output_path);
}

void add_solve_options(CLI::App& app, Arguments& arguments) {
  std::string names = "auto (the default)";
  for (const Algorithm& algorithm : algorithms()) names += fmt::format(", {}", algorithm.name);
  add_text(app, "--algorithm", "NAME", names, arguments.solve.algorithm);
  add_amount(app, "--gap", "G", "Stop when |objective - bound| <= G * max(1, |objective|) (default: 1e-6)",
             arguments.solve.gap);
  add_count(app, "--node-limit", "Stop after N nodes", arguments.solve.node_limit, 0L);
  add_value(
      app, "--memory-limit", "MB",
      "Search depth first near MB megabytes, and stop there (default: most of the machine's)",
      [&arguments](const std::string& word) { arguments.solve.memory_limit = amount_option("--memory-limit", word); });
  add_text(app, "--check-against", "FILE", "For debugging: name the step that removes this result's point",
           arguments.result_path);
  add_count(app, "--replications", "Solve N samples, for 95 % intervals around the true optimum (default: 1)",
            arguments.sampling.replications, 1, most_replications);
  add_count(app, "--fresh-samples", "Price the decision on N fresh draws (default: 20 times --samples, at least 2000)",
            arguments.sampling.fresh_draws, 2, most_fresh_draws);
  app.add_flag("--value-of-information", arguments.value_of_information, "Add the EVPI and the VSS")
      ->disable_flag_override();
  add_work_options(app, arguments);
  add_result_file(app, arguments);
}

void add_compile_options(CLI::App& app, Arguments& arguments) {
  add_value(app, "--to", "FORMAT",
            "json: the compiled problem, which every command reads back; mps or lp: the extensive form",
            [&arguments](const std::string& word) {
              if (word != "json" && word != "mps" && word != "lp") {
                refuse(fmt::format("mlv cannot write the format '{}'", word), "use --to json, mps or lp");
              }
              arguments.format = word;
            })
      ->required();
  add_text(app, "-o,--output", "FILE", "Write there, whole or not at all (default: standard output)",
           arguments.output_path);
}

void add_verify_options(CLI::App& app, Arguments& arguments) {
  add_text(app, "RESULT", "", "A result that 'mlv solve -o' or 'mlv evaluate -o' wrote", arguments.result_path);
  add_work_options(app, arguments);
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

void add_evaluate_options(CLI::App& app, Arguments& arguments) {
  add_fixes(app, arguments);
  add_work_options(app, arguments);
  add_result_file(app, arguments);
}

double place_option(const std::string& name, const std::string& word) {
  const std::optional<double> place = finite_number(word);
  if (!place || std::abs(*place) > 1e12)
    refuse(fmt::format("{} takes a number of size at most 1e12, and '{}' is none", name, word),
           fmt::format("write it as in '{} -2.5'", name));
  return *place;
}

void add_value_function_options(CLI::App& app, Arguments& arguments) {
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
  add_text(app, "-o,--output", "FILE", "Also write a drawing there (.svg), or else the JSON", arguments.output_path);
}

struct Subcommand {
  const char* name;
  const char* job;
  void (*add_options)(CLI::App&, Arguments&);
  Reply (*run)(const Arguments&, Diagnostics&);
  const char* examples;
};

constexpr std::array<Subcommand, 6> subcommands{{
    {"solve", "Solve a model, and verify the answer", add_solve_options, solve_command,
     "  mlv solve models/moore_bard.mlv\n"
     "  mlv solve instance.aux --time-limit 60 -o result.json\n"
     "  mlv solve models/farmer.mlv --value-of-information\n"
     "  mlv solve plan.mlv --samples 500 --replications 10\n"
     "  mlv solve plan.mlv --gap 0.01 --json\n\n"
     "Ctrl-C stops with the best point and bound so far."},
    {"check", "Show a model's errors, or its class, its sizes and the algorithms that apply", nullptr, check_command,
     "  mlv check plan.mlv\n"
     "  mlv check instance.aux --json"},
    {"compile", "Write a model in another form", add_compile_options, compile_command,
     "  mlv compile plan.mlv --to json -o plan.json\n"
     "  mlv solve plan.json\n"
     "  mlv compile farm.sto --samples 100 --to mps -o flat.mps"},
    {"verify", "Check a stored result against the model, solving each second stage afresh", add_verify_options,
     verify_command,
     "  mlv solve plan.mlv -o result.json\n"
     "  mlv verify plan.mlv result.json\n\n"
     "This does not prove that the first decision is optimal."},
    {"evaluate", "Show the reactions to one first decision, and its cost", add_evaluate_options, evaluate_command,
     "  mlv evaluate models/moore_bard.mlv --fix x=6\n"
     "  mlv evaluate plan.mlv --fix 'open[north]=1' 'flow[s,a]=0.5'\n"
     "  mlv evaluate plan.mlv --fix result.json 'open[north]=0'"},
    {"value-function", "Show the second stage's value as a function of a right-hand side or a variable",
     add_value_function_options, value_function_command,
     "  mlv value-function models/milp_value.mlv --row balance --from -10 --to 10\n"
     "  mlv value-function models/milp_value.mlv --row balance --from -10 --to 10 --at 3.5 -o plot.svg\n"
     "  mlv value-function models/moore_bard.mlv --var x"},
}};

constexpr const char* overview_footer =
    "Examples:\n"
    "  mlv solve models/moore_bard.mlv\n"
    "  mlv solve instance.aux --time-limit 60 -o result.json\n"
    "  mlv verify instance.aux result.json\n"
    "  mlv evaluate models/moore_bard.mlv --fix x=6\n"
    "  mlv solve --help\n\n"
    "Exit codes: 0 done, 1 a fault in mlv, 2 bad or unsupported input, 3 infeasible or unbounded, 4 a limit.";

void add_json_flag(CLI::App& app) {
  // run() has looked for it already, since a usage error must know too.
  app.add_flag("--json")
      ->description("Print one JSON document and nothing else, also on errors")
      ->disable_flag_override();
}

void add_subcommand(CLI::App& root, const Subcommand& subcommand, Arguments& arguments) {
  CLI::App& app = *root.add_subcommand(subcommand.name, subcommand.job)->group("Commands");
  app.footer(fmt::format("Examples:\n{}", subcommand.examples));
  add_text(app, "MODEL", "", "A .mlv model, a compiled .json, an .aux, .mps or .lp file, or one of three SMPS files",
           arguments.model.path);
  if (subcommand.add_options != nullptr) subcommand.add_options(app, arguments);
  add_text(app, "--time-file", "FILE", "The TIME file of an SMPS core (default: the one of the same stem)",
           arguments.model.time_file);
  add_text(app, "--stoch-file", "FILE", "Its STOCH file (default: likewise)", arguments.model.stoch_file);
  add_count(app, "--samples", "Draw N scenarios in place of all of them", arguments.model.options.samples, 1);
  add_count(app, "--seed", "The seed of that draw (default: 0)", arguments.model.options.seed, std::uint64_t{0});
  const auto show_all = [&arguments] { arguments.all = true; };
  app.add_flag_callback("--all", show_all, "Do not shorten long lists");
  add_json_flag(app);
}

std::string help_hint(const CLI::App& app) {
  return fmt::format("see 'mlv {}--help'", app.get_parent() == nullptr ? "" : app.get_name() + " ");
}

/// Refuses the first word that the command did not take, if there is one.
void refuse_extras(const CLI::App& app) {
  std::vector<std::string> extras = app.remaining();
  std::erase(extras, "--");
  if (extras.empty()) return;
  const std::string& word = extras.front();
  const bool is_option = word.starts_with('-');
  if (!is_option && app.get_parent() != nullptr) refuse(fmt::format("'{}' is one word too many", word), help_hint(app));
  std::vector<std::string> known;
  if (is_option) {
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
    }
  } else {
    for (const Subcommand& subcommand : subcommands) known.emplace_back(subcommand.name);
  }
  std::optional<std::string> guess = closest(word.substr(0, word.find('=')), known);
  if (!guess && !is_option && word.find('.') != std::string::npos) guess = "mlv solve " + word;
  refuse(fmt::format("unknown {} '{}'", is_option ? "option" : "command", word),
         guess ? fmt::format("did you mean '{}'?", *guess) : help_hint(app));
}

void refuse_lone_options(const Arguments& arguments) {
  if (arguments.sampling.replications > 1 && arguments.model.options.samples == 0) {
    refuse("--replications needs --samples", "give the size of each sample, as with '--samples 500'");
  }
  if (arguments.sampling.fresh_draws > 0 && arguments.sampling.replications == 1) {
    refuse("--fresh-samples needs --replications of 2 or more", "add '--replications 10'");
  }
}

/// In `evaluate --fix x=1 plan.mlv --json`, --fix takes the model too.
bool take_model_from_fixes(Arguments& arguments) {
  if (arguments.fixes.size() < 2 || arguments.fixes.back().find('=') != std::string::npos) return false;
  arguments.model.path = arguments.fixes.back();
  arguments.fixes.pop_back();
  return true;
}

/// CLI11's words for an option with too few or too many values, such as "--gap: 1 required G missing", made plain.
std::string mismatch_text(const std::string& message) {
  const std::string option = message.substr(0, message.find(':'));
  if (!option.starts_with('-')) return message;
  return fmt::format("{} {}", option,
                     message.find("At Most") == std::string::npos ? "needs a value" : "is given twice");
}

Command print(const std::string& key, const std::string& value, const std::string& text) {
  return [key, value, text](const Arguments& arguments, Diagnostics& diagnostics) {
    return Reply{Status::ok, arguments.json ? note_json(key, value, diagnostics) : text};
  };
}

}  // namespace

Command parse_command_line(const std::vector<std::string>& words, Arguments& arguments) {
  CLI::App root("mlv solves decisions in two stages: bilevel, interdiction and stochastic models.", "mlv");
  root.allow_extras()->require_subcommand(0, 1)->footer(overview_footer);
  root.get_formatter()->label("SUBCOMMAND", "COMMAND");
  root.get_formatter()->label("REQUIRED", "(required)");
  root.set_help_flag("-h,--help", "Show this help");
  root.set_version_flag("--version", MLV_VERSION, "Show the version");
  add_json_flag(root);
  for (const Subcommand& subcommand : subcommands) add_subcommand(root, subcommand, arguments);

  std::optional<std::string> fault;
  try {
    root.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    return print("help", root.help(), root.help());
  } catch (const CLI::CallForVersion&) {
    return print("version", MLV_VERSION, "mlv " MLV_VERSION "\n");
  } catch (const CLI::RequiredError& error) {
    if (!take_model_from_fixes(arguments)) fault = error.what();
  } catch (const CLI::ArgumentMismatch& error) {
    fault = mismatch_text(error.what());
  } catch (const CLI::ParseError& error) {
    fault = error.what();
  }
  const CLI::App& chosen = root.get_subcommands().empty() ? root : *root.get_subcommands().front();
  refuse_extras(root);
  refuse_extras(chosen);
  if (fault) refuse(*fault, help_hint(chosen));
  refuse_lone_options(arguments);
  for (const Subcommand& subcommand : subcommands) {
    if (chosen.get_name() == subcommand.name) return subcommand.run;
  }
  refuse("no command is given", "try 'mlv solve MODEL', or see 'mlv --help'");
}

}  // namespace mlv
