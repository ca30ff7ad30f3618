#include <filesystem>

#include <fmt/core.h>

#include "compiler/formats/text/words.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/cli/option_values.hpp"
#include "runtime/cli/stored_result.hpp"
#include "runtime/output/documents.hpp"
#include "runtime/output/values_csv.hpp"

namespace mlv {

Reply report_command(const Arguments& arguments, Diagnostics& diagnostics) {
  const std::string& path = arguments.output_path;
  const OutputFile file(path.empty() ? "-" : path, {&arguments.result_path, 1});
  if (!file.is_standard_output() && !same_word(std::filesystem::path(path).extension().string(), ".csv")) {
    refuse_usage(fmt::format("a report is a CSV table, but the name '{}' does not end in .csv", path),
                 "give -o a name that ends in .csv, or leave -o out to print the table");
  }
  const std::string table = values_csv(read_stored_result(read_source(arguments.result_path)));
  if (file.is_standard_output()) return {Status::ok, arguments.json ? note_json("text", table, diagnostics) : table};
  file.write(marked_for_spreadsheets(table));
  return {Status::ok, arguments.json ? note_json("output", path, diagnostics) : ""};
}

}  // namespace mlv
