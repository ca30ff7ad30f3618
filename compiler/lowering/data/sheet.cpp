#include "compiler/lowering/data/sheet.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "compiler/lowering/data/cells.hpp"
#include "grammar/fault_log.hpp"

namespace mlv::lowering {
namespace {

using Cells = std::vector<std::string_view>;

constexpr std::size_t npos = std::string_view::npos;
constexpr char no_separator = '\n';
constexpr char unknown_mark = '?';
/// Among separators that fit equally well, the one that is least likely to stand in a text comes first.
constexpr std::array separators{'\t', ';', '|', ','};
constexpr std::size_t most_rows_to_header = 50;

/// The quote that ends a cell whose first character is a quote, or npos.
std::size_t closing_quote(std::string_view text) {
  std::size_t at = text.find('"', 1);
  while (at != npos && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at;
}

std::string_view without_wrapping(std::string_view cell) {
  cell = without_spaces(cell);
  if (cell.empty() || (cell.front() != '"' && cell.front() != '=' && cell.front() != '\xE2')) return cell;
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> quotes{
      {{"\"", "\""}, {"=\"", "\""}, {"“", "”"}, {"„", "“"}}};
  for (const auto& [open, close] : quotes) {
    if (cell.size() >= open.size() + close.size() && cell.starts_with(open) && cell.ends_with(close))
      return without_spaces(cell.substr(open.size(), cell.size() - open.size() - close.size()));
  }
  return cell;
}

/// Moves one row of the text to `cells`, without the empty cells at its end. Returns a quote that is never closed.
std::string_view take_row(std::string_view& text, char separator, Cells& cells) {
  std::string_view open_quote;
  cells.clear();
  for (bool goes_on = true; goes_on;) {
    std::size_t end = std::min(text.find_first_not_of(' '), text.size());
    if (end < text.size() && text[end] == '"') {
      const std::size_t closing = closing_quote(text.substr(end));
      if (closing == npos) open_quote = text.substr(end, 1);
      end += closing == npos ? 0 : closing;
    }
    while (end < text.size() && text[end] != separator && text[end] != '\n') ++end;
    cells.push_back(without_wrapping(text.substr(0, end)));
    goes_on = end < text.size() && text[end] != '\n';
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return open_quote;
}

struct EarlyRow {
  std::string_view onwards;  ///< The text from this row on.
  Cells cells;
  bool follows_gap = false;
};

/// The first rows that hold anything.
std::vector<EarlyRow> early_rows(std::string_view text, char separator) {
  std::vector<EarlyRow> rows;
  for (bool follows_gap = false; !text.empty() && rows.size() < most_rows_to_header;) {
    EarlyRow row{text, {}, follows_gap};
    take_row(text, separator, row.cells);
    follows_gap = row.cells.empty();
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

std::size_t usual_width(const std::vector<EarlyRow>& rows) {
  std::map<std::size_t, int> counts;
  for (const EarlyRow& row : rows) ++counts[row.cells.size()];
  const auto rank = [](const auto& count) { return std::pair(count.second, count.first); };
  return counts.empty() ? 0 : std::ranges::max_element(counts, {}, rank)->first;
}

bool is_number(std::string_view cell) {
  const Readings readings = readings_of(cell);
  return readings.with_point || readings.with_comma;
}

/// A title has one cell. One with a separator in it has two, and must then be told from a short header.
bool is_title(const EarlyRow& row, const EarlyRow& next, std::size_t width) {
  if (row.cells.size() == 1 || row.cells.front().starts_with('#')) return true;
  if (row.cells.size() > 2 || width == 2) return false;
  return next.follows_gap || next.cells.size() == 1 || next.cells.front().empty() || !is_number(next.cells.back());
}

}  // namespace

Diagnostic Origin::diagnose(std::string_view place, Diagnostic diagnostic) const {
  if (!setting.empty()) {
    diagnostic.message = fmt::format("--set {}: {}", excerpt(setting), diagnostic.message);
    return diagnostic;
  }
  const auto begin = static_cast<std::uint32_t>(place.data() - source.text.data());
  const Span span{begin, begin + static_cast<std::uint32_t>(place.size())};
  return FaultLog(source).locate({span, diagnostic.code, diagnostic.message, diagnostic.hint}, diagnostic.severity);
}

void Origin::fail(std::string_view place, std::string code, std::string message, std::string hint) const {
  throw DiagnosticError(diagnose(place, {Severity::error, std::move(code), std::move(message), std::move(hint)}));
}

std::string Origin::describe(std::string_view place) const {
  return setting.empty() ? fmt::format("line {} of '{}'", diagnose(place, {}).line, source.path) : "--set";
}

std::string cell_text(std::string_view cell) {
  std::string text(cell);
  if (cell.find('"') == npos) return text;
  text.clear();
  for (std::size_t at = 0; at < cell.size(); at += cell.substr(at).starts_with("\"\"") ? 2 : 1) text += cell[at];
  return text;
}

void refuse_two_readings(const Origin& origin, std::string_view place, double with_point, double with_comma) {
  origin.fail(place, "ambiguous-number",
              fmt::format("'{}' is {} with a decimal point, but {} with a decimal comma", excerpt(place), with_point,
                          with_comma),
              "write thousands without a separator; or, if these are decimals, add a 0 at the end");
}

std::optional<Sheet> Sheet::table(const Origin& origin, const Score& score) {
  std::pair<int, std::size_t> best{0, 0};
  std::optional<Sheet> sheet;
  std::string_view from_header;
  for (const char separator : separators) {
    for (const EarlyRow& row : early_rows(origin.source.text, separator)) {
      std::pair<int, std::size_t> fit{0, row.cells.size()};
      for (const std::string_view cell : row.cells) fit.first += score(cell);
      const std::string_view line = row.onwards.substr(0, row.onwards.find('\n'));
      const bool is_split = line.find(separator) != npos;
      if (fit.first == 0 || fit <= best) continue;
      best = fit;
      sheet = Sheet(origin, is_split ? separator : no_separator);
      from_header = row.onwards;
    }
  }
  if (sheet) sheet->read(from_header);
  return sheet;
}

Sheet Sheet::matrix(const Origin& origin) {
  for (const char separator : separators) {
    const std::vector<EarlyRow> rows = early_rows(origin.source.text, separator);
    const auto is_split = [](const EarlyRow& row) { return row.cells.size() > 1; };
    if (std::ranges::count_if(rows, is_split) < std::min<std::ptrdiff_t>(std::ssize(rows) / 3 + 2, 5)) continue;
    const std::size_t width = usual_width(rows);
    std::size_t first = 0;
    while (first + 2 < rows.size() && is_title(rows[first], rows[first + 1], width)) ++first;
    Sheet sheet(origin, separator);
    sheet.is_matrix_ = true;
    sheet.read(rows[first].onwards);
    sheet.note_values(matrix_value);
    if (sheet.header_.size() > 1) return sheet;
  }
  origin.fail(std::string_view(origin.source.text).substr(0, 0), "no-header", "this file holds no matrix",
              "a matrix has the second keys in its header, and then a row for each first key");
}

void Sheet::read(std::string_view from_header) {
  take_row(from_header, separator_, header_);
  Cells row;
  for (std::string_view rest = from_header; !rest.empty();) {
    if (const std::string_view quote = take_row(rest, separator_, row); !quote.empty())
      origin_->fail(quote, "unclosed-string", "this quote is never closed", "end the cell with a quote, or remove it");
    const bool is_comment = row.size() == 1 && header_.size() > 1 && row.front().starts_with('#');
    if (row.empty() || is_comment || (row == header_ && !is_matrix_)) continue;
    if (row.size() > header_.size()) {
      origin_->fail(row.back(), "too-many-cells",
                    fmt::format("this row has {} cells, but the header has {}", row.size(), header_.size()),
                    separator_ == ',' ? "name every column; a decimal comma, or a comma in a text, needs quotes"
                                      : "name every column, and put a text that holds the separator in quotes");
    }
    const std::string_view row_end = row.back().substr(row.back().size());
    row.resize(header_.size(), row_end);
    cells_.insert(cells_.end(), row.begin(), row.end());
  }
}

std::string_view Sheet::cell(std::size_t record, int column) const {
  const std::size_t width = header_.size();
  if (!is_matrix_) return cells_[record * width + column];
  const std::size_t across = 1 + record % (width - 1);
  if (column == header_key) return header_[across];
  return cells_[record / (width - 1) * width + (column == row_key ? 0 : across)];
}

/// What the numbers with only one reading agree on.
char Sheet::decimal_mark() const {
  bool has_point = false;
  bool has_comma = false;
  for (const int column : value_columns_) {
    for (std::size_t record = 0; record < records(); ++record) {
      const Readings readings = readings_of(cell(record, column));
      has_point = has_point || (readings.with_point && !readings.with_comma);
      has_comma = has_comma || (readings.with_comma && !readings.with_point);
    }
  }
  if (has_point == has_comma) return has_point ? unknown_mark : '\0';
  return has_point ? '.' : ',';
}

std::optional<double> Sheet::number(std::string_view text) const {
  const auto [with_point, with_comma] = readings_of(text);
  if (!with_point || !with_comma || *with_point == *with_comma) return with_point ? with_point : with_comma;
  if (!decimal_mark_) decimal_mark_ = decimal_mark();
  char mark = *decimal_mark_;
  // Without evidence, a mark is decimal where it is the one that goes with the separator.
  const bool has_point = text.find('.') != npos;
  if (mark == '\0' && has_point && (separator_ == ',' || separator_ == no_separator)) mark = '.';
  if (mark == '\0' && !has_point && separator_ == ';') mark = ',';
  if (mark != '.' && mark != ',') refuse_two_readings(*origin_, text, *with_point, *with_comma);
  return mark == '.' ? with_point : with_comma;
}

void Sheet::refuse_totals() const {
  if (rows() < 3) return;
  const std::size_t width = header_.size();
  const std::span<const std::string_view> last = std::span(cells_).last(width);
  const auto says_total = [](std::string_view text) {
    constexpr std::array<std::string_view, 7> words{"total",  "totals", "grand_total", "sum",
                                                    "total:", "summe",  "gesamt"};
    return std::ranges::find(words, folded(text)) != words.end();
  };
  const auto label = std::ranges::find_if(last, says_total);
  for (std::size_t column = 0; label != last.end() && column < width; ++column) {
    const bool holds_values = std::ranges::count(value_columns_, static_cast<int>(column)) > 0;
    if (is_matrix_ ? column == 0 : !holds_values) continue;
    double sum = 0;
    for (std::size_t row = 0; row + 1 < rows(); ++row) sum += number(cells_[row * width + column]).value_or(0);
    if (sum == 0 || std::abs(number(last[column]).value_or(0) - sum) > 1e-3 * std::abs(sum)) continue;
    origin_->fail(*label, "totals", fmt::format("'{}' may be an element, or the sum of the rows above", *label),
                  "remove the row of totals; if it is an element, move it up");
  }
}

}  // namespace mlv::lowering
