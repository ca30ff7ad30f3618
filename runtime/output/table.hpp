#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/output/text.hpp"

namespace mlv {

/// Rows of a name and then numbers, which line up on their decimal points. Cells may hold users' text.
struct Table {
  using Cells = std::vector<std::string>;
  Cells header;  ///< May be empty.
  std::vector<Cells> rows;
};

/// Indented by two spaces, one line a row.
[[nodiscard]] std::string table_text(const Table& table);

/// The first rows of a long table, with a note that counts the others by a noun such as "more piece".
[[nodiscard]] std::string shortened_table_text(Table table, std::string_view noun, const TextStyle& style);

/// That note alone; empty where nothing is left out.
[[nodiscard]] std::string omission_text(std::size_t count, std::string_view noun);

/// An empty line and a title, which may hold users' text.
[[nodiscard]] std::string heading_text(std::string_view title, const TextStyle& style);

/// One line of the facts that open a report, such as "Objective  -22". The value is shown as it is.
[[nodiscard]] std::string fact_text(std::string_view label, std::string_view value);

}  // namespace mlv
