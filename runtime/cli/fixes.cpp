#include "runtime/cli/fixes.hpp"

#include <filesystem>

#include <fmt/core.h>

#include "runtime/cli/option_values.hpp"

namespace mlv {

Fixes sort_fixes(const std::vector<std::string>& items) {
  const std::string usage = "write --fix NAME=VALUE, such as --fix x=2 'open[north]=1', or --fix RESULT.json";
  Fixes fixes;
  for (const std::string& item : items) {
    const std::size_t equals = item.rfind('=');
    const std::string text = equals == std::string::npos ? "" : item.substr(equals + 1);
    std::error_code ignored;
    if (const std::optional<double> value = finite_number(text)) {
      fixes.values.push_back({item.substr(0, equals), *value});
    } else if (!item.ends_with(".json") && !std::filesystem::exists(item, ignored)) {
      const std::string fault = equals == std::string::npos ? fmt::format("'{}' is neither NAME=VALUE nor a file", item)
                                                            : fmt::format("'{}' in '{}' is not a number", text, item);
      throw DiagnosticError({.code = "usage", .message = fault, .hint = usage});
    } else if (!fixes.result_path.empty()) {
      throw DiagnosticError({.code = "usage",
                             .message = fmt::format("--fix names two results, '{}' and '{}'", fixes.result_path, item),
                             .hint = "keep one of them"});
    } else {
      fixes.result_path = item;
    }
  }
  return fixes;
}

std::vector<double> first_decision(const GeneralModel& model, const Fixes& fixes, Diagnostics& diagnostics,
                                   std::span<const int> idle) {
  const StageValues stage(model, Stage::first);
  std::vector<std::optional<double>> values = stage.place(fixes.values, "");
  if (!fixes.result_path.empty()) {
    const auto stored = stage.place(read_stored_result(read_source(fixes.result_path)).first_stage, fixes.result_path);
    for (std::size_t column = 0; column < values.size(); ++column) {
      if (!values[column]) values[column] = stored[column];
    }
  }
  for (const int column : idle) values[column] = values[column].value_or(0);
  return completed_decision(model, values, "--fix", diagnostics);
}

}  // namespace mlv
