#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mlv {

/// Rows of a name and then numbers, which line up on their decimal points. Cells may hold users' text.
struct Table {
  using Cells = std::vector<std::string>;
  Cells header;  ///< May be empty.
  std::vector<Cells> rows;
};

/// Indented by two spaces, one line a row.
[[nodiscard]] std::string table_text(const Table& table);

/// One line of the facts that open a report, such as "Objective  -22". The value is shown as it is.
[[nodiscard]] std::string fact_text(std::string_view label, std::string_view value);

}  // namespace mlv
