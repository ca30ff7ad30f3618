#pragma once

#include <span>
#include <string>
#include <string_view>

#include "runtime/output/table.hpp"

// The elements of a page. An argument named `html` goes in as it is; every other is text, and is escaped.

namespace mlv::report {

/// A labelled figure, with a few words that explain it.
struct Figure {
  std::string label;
  std::string value;
  std::string remark;
};

[[nodiscard]] std::string element(std::string_view tag, std::string_view text, std::string_view css_class = "");
[[nodiscard]] std::string section(std::string_view id, std::string_view title, std::string_view html);
[[nodiscard]] std::string figures(std::span<const Figure> all);
/// Each row's first cell heads it. A wide table scrolls by itself.
[[nodiscard]] std::string table_html(const Table& table, std::string_view caption = "");
/// Says how much is left out, and where to find it. Empty where nothing is.
[[nodiscard]] std::string omission(std::size_t count, std::string_view noun);
[[nodiscard]] std::string page(std::string_view title, std::string_view html);

/// To seven digits, with commas between thousands.
[[nodiscard]] std::string readable(double value);

}  // namespace mlv::report
