#include "compiler/formats/smps/core.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/formats/text/words.hpp"

namespace mlv::smps {

const FreeRow* Core::find_free_row(std::string_view name) const {
  const auto at = std::ranges::find(file_.free_rows, name, &FreeRow::name);
  return at == file_.free_rows.end() ? nullptr : &*at;
}

int Core::column(std::string_view name, const Reporter& reporter) const {
  if (const std::optional<int> number = columns_.find(name)) return *number;
  reporter.fail(name, "unknown-name", fmt::format("the core file has no column {}", in_quotes(name)),
                columns_.suggest(name, fmt::format("name a column of '{}'", problem().source)));
}

std::optional<int> Core::row(std::string_view name, const Reporter& reporter) const {
  const std::optional<int> number = rows_.find(name);
  if (number || find_free_row(name) != nullptr) return number;
  reporter.fail(name, "unknown-name", fmt::format("the core file has no row {}", in_quotes(name)),
                rows_.suggest(name, suggestion_or(name, {&problem().leader.name, 1},
                                                  fmt::format("name a row of '{}'", problem().source))));
}

}  // namespace mlv::smps
