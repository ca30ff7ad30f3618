#include "runtime/output/report/html.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "runtime/engine/tolerances.hpp"
#include "runtime/output/report/style.hpp"

namespace mlv::report {

std::string element(std::string_view tag, std::string_view text, std::string_view css_class) {
  const std::string attribute = css_class.empty() ? "" : fmt::format(" class=\"{}\"", css_class);
  return fmt::format("<{0}{1}>{2}</{0}>", tag, attribute, markup_text(text));
}

std::string section(std::string_view id, std::string_view title, std::string_view html) {
  return fmt::format("<section id=\"{}\">\n{}\n{}</section>\n", id, element("h2", title), html);
}

std::string figures(std::span<const Figure> all) {
  std::string html = "<dl class=\"figures\">\n";
  for (const auto& [label, value, remark] : all) {
    html += fmt::format("<div>{}{}{}</div>\n", element("dt", label), element("dd", value),
                        remark.empty() ? "" : element("dd", remark, "remark"));
  }
  return html + "</dl>\n";
}

std::string table_html(const Table& table, std::string_view caption) {
  std::string html = "<div class=\"scroll\" tabindex=\"0\"><table>";
  if (!caption.empty()) html += element("caption", caption);
  if (!table.header.empty()) {
    html += "<thead><tr>";
    for (const std::string& cell : table.header) html += element("th", cell);
    html += "</tr></thead>";
  }
  html += "<tbody>\n";
  for (const Table::Cells& row : table.rows) {
    html += "<tr>" + element("th", row.front());
    for (const std::string& cell : std::span(row).subspan(1)) html += element("td", cell, cell == "0" ? "zero" : "");
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string omission(std::size_t count, std::string_view noun) {
  if (count == 0) return "";
  return element("p", fmt::format("The result file has {}.", count_text(static_cast<long>(count), noun)), "remark");
}

std::string page(std::string_view title, std::string_view html) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="mlv">
<link rel="icon" href="data:,">
{}
<style>{}</style>
</head>
<body><main>
{}</main></body>
</html>
)",
                     element("title", title), style, html);
}

std::string readable(double value) {
  if (std::abs(value) <= tolerance::shown_zero) return "0";
  if (!(std::abs(value) < 1e15)) return fmt::format("{:.7g}", value);
  std::string text = std::abs(value) >= 1e6 ? fmt::format("{:.0f}", value) : fmt::format("{:.7g}", value);
  const std::size_t first_digit = value < 0 ? 1 : 0;
  for (std::size_t end = std::min(text.find_first_of(".e"), text.size()); end > first_digit + 3; end -= 3)
    text.insert(end - 3, 1, ',');
  return text;
}

}  // namespace mlv::report
