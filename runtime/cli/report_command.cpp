#include <filesystem>

#include <fmt/core.h>

#include "compiler/formats/text/words.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/cli/option_values.hpp"
#include "runtime/cli/stored_page.hpp"
#include "runtime/output/documents.hpp"
#include "runtime/output/text.hpp"
#include "runtime/output/values_csv.hpp"
#include "runtime/stored/stored_result.hpp"

namespace mlv {

Reply report_command(const Arguments& arguments, Diagnostics& diagnostics) {
  const std::string& path = arguments.output_path;
  const OutputFile file(path.empty() ? "-" : path, {&arguments.result_path, 1});
  if (is_page_name(path)) {
    file.write(page_of(read_source(arguments.result_path)));
    return {Status::ok, arguments.json ? note_json("output", path, diagnostics) : ""};
  }
  if (!file.is_standard_output() && !same_word(std::filesystem::path(path).extension().string(), ".csv")) {
    refuse_usage(fmt::format("a report is a page or a table, but the name '{}' ends in neither .html nor .csv", path),
                 "give -o a name with one of those endings, or leave -o out to print the table");
  }
  const std::string table = values_csv(read_stored_result(read_source(arguments.result_path)));
  if (file.is_standard_output())
    return {Status::ok, arguments.json ? note_json("text", table, diagnostics) : harmless_lines(table)};
  file.write(marked_for_spreadsheets(table));
  return {Status::ok, arguments.json ? note_json("output", path, diagnostics) : ""};
}

}  // namespace mlv
