#include "runtime/cli/command_line.hpp"

#include <array>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "grammar/suggest.hpp"
#include "runtime/cli/command_options.hpp"
#include "runtime/cli/option_values.hpp"
#include "runtime/output/documents.hpp"

namespace mlv {
namespace {

struct Subcommand {
  const char* name;
  const char* job;
  void (*add_options)(CLI::App&, Arguments&);
  Reply (*run)(const Arguments&, Diagnostics&);
  const char* examples;
};

constexpr std::array<Subcommand, 8> subcommands{{
    {"solve", "Solve a model, and verify the answer", add_solve_options, solve_command,
     "  mlv solve models/moore_bard.mlv\n"
     "  mlv solve instance.aux --time-limit 60 -o result.json\n"
     "  mlv solve models/farmer.mlv --value-of-information\n"
     "  mlv solve plan.mlv --samples 500 --replications 10\n"
     "  mlv solve plan.mlv --gap 0.01 --json\n\n"
     "Ctrl-C stops with the best point and bound so far."},
    {"check", "Show a model's errors, or its class, its sizes and the algorithms that apply", add_check_options,
     check_command,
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
    {"report", "Write a stored result as a page with tables and plots, or as one tidy table", add_report_options,
     report_command,
     "  mlv solve plan.mlv -o result.json\n"
     "  mlv report result.json -o plan.html\n"
     "  mlv report result.json -o plan.csv"},
    {"format", "Lay .mlv models out, in place", add_format_options, format_command,
     "  mlv format plan.mlv\n"
     "  mlv format --check models/*.mlv"},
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
  subcommand.add_options(app, arguments);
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
  if (!is_option && app.get_parent() != nullptr)
    refuse_usage(fmt::format("'{}' is one word too many", word), help_hint(app));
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
  refuse_usage(fmt::format("unknown {} '{}'", is_option ? "option" : "command", word),
               guess ? fmt::format("did you mean '{}'?", *guess) : help_hint(app));
}

void refuse_lone_options(const Arguments& arguments) {
  if (arguments.sampling.replications > 1 && arguments.model.options.samples == 0) {
    refuse_usage("--replications needs --samples", "give the size of each sample, as with '--samples 500'");
  }
  if (arguments.sampling.fresh_draws > 0 && arguments.sampling.replications == 1) {
    refuse_usage("--fresh-samples needs --replications of 2 or more", "add '--replications 10'");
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
  if (fault) refuse_usage(*fault, help_hint(chosen));
  refuse_lone_options(arguments);
  for (const Subcommand& subcommand : subcommands) {
    if (chosen.get_name() == subcommand.name) return subcommand.run;
  }
  refuse_usage("no command is given", "try 'mlv solve MODEL', or see 'mlv --help'");
}

}  // namespace mlv
