#include "compiler/lowering/data/sheet.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "compiler/problem/data_tolerances.hpp"
#include "grammar/fault_log.hpp"

namespace mlv::lowering {
namespace {

using Cells = std::vector<std::string_view>;

constexpr std::size_t npos = std::string_view::npos;
constexpr char no_separator = '\n';
constexpr char unknown_mark = '?';
/// Among separators that fit equally well, the one that is least likely to stand in a text comes first.
constexpr std::array separators{'\t', ';', '|', ','};
constexpr std::size_t max_rows_to_header = 50;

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
  for (bool follows_gap = false; !text.empty() && rows.size() < max_rows_to_header;) {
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

/// Before any quote.
bool starts_with_hash(std::string_view line) {
  return without_spaces(line.substr(0, line.find('\n'))).starts_with('#');
}

bool is_one_word(std::string_view cell) { return cell.find(' ') == npos; }

/// A title has one cell. One with a separator in it has two, and must then be told from a short header.
bool is_title(const EarlyRow& row, const EarlyRow& next, std::size_t width) {
  if (row.cells.size() == 1) return true;
  // A corner such as "#" or "#day" is no comment.
  if (starts_with_hash(row.onwards) && (row.cells.size() != width || !is_one_word(row.cells.front()))) return true;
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

/// A key may start with "#" too, and spreadsheets add separators to a comment, so the text must tell them apart.
bool Sheet::is_comment(std::string_view line, std::span<const std::string_view> row) const {
  if (row.size() > 1 || !row.front().starts_with('#') || !starts_with_hash(line)) return false;
  if (header_.size() > 1 && line.find(separator_) == npos) return true;
  const std::string_view cell = row.front();
  const std::string_view words = without_spaces(cell.substr(std::min(cell.find_first_not_of('#'), cell.size())));
  const bool is_numbered = is_one_word(words) && words.find_first_of("0123456789") != npos;
  if (is_numbered) return false;
  if (header_.size() == 1) return cell.starts_with("# ");
  if (words.empty() || !is_one_word(cell)) return true;
  origin_->fail(cell, "ambiguous-name", fmt::format("'{}' may be a comment, or a key without values", excerpt(cell)),
                "put a key in quotes, or a space after the # of a comment");
}

void Sheet::read(std::string_view from_header) {
  take_row(from_header, separator_, header_);
  Cells row;
  for (std::string_view rest = from_header; !rest.empty();) {
    const std::string_view onwards = rest;
    if (const std::string_view quote = take_row(rest, separator_, row); !quote.empty())
      origin_->fail(quote, "unclosed-string", "this quote is never closed", "end the cell with a quote, or remove it");
    const bool is_fence = row.size() == 1 && row.front() == "```";  // It ends a table that was pasted from Markdown.
    if (row.empty() || is_fence || is_comment({onwards.data(), rest.data()}, row) || (row == header_ && !is_matrix_))
      continue;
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

Sheet::Marks Sheet::marks() const {
  Marks found;
  const auto note = [](std::string& list, char mark) {
    if (list.find(mark) == npos) list += mark;
  };
  for (const int column : value_columns_) {
    for (std::size_t record = 0; record < records(); ++record) {
      const std::string_view text = cell(record, column);
      const Readings readings = readings_of(text);
      if (readings.with_point.has_value() != readings.with_comma.has_value())
        note(found.certain, readings.with_point ? '.' : ',');
      if (is_grouped_money(readings, text)) note(found.of_money, readings.currency_mark);
    }
  }
  return found;
}

/// For a cell whose readings differ.
char Sheet::decimal_mark(const Readings& readings, std::string_view text) const {
  if (!marks_) marks_ = marks();
  const auto& [certain, of_money] = *marks_;
  const char own = mark_in(text);
  if (is_grouped_money(readings, text)) return certain.find(own) == npos ? readings.currency_mark : unknown_mark;
  if (!certain.empty()) return certain.size() == 1 ? certain.front() : unknown_mark;
  // Without evidence, a mark is decimal where it goes with the separator. Euros are written with either.
  const bool fits_separator = own == '.' ? separator_ == ',' || separator_ == no_separator : separator_ == ';';
  const bool is_doubted = readings.currency_mark == ',' || of_money.find_first_not_of(own) != npos;
  return fits_separator && !is_doubted ? own : unknown_mark;
}

std::optional<double> Sheet::number(std::string_view text) const {
  const Readings readings = readings_of(text);
  if (!readings.differ()) return readings.with_point ? readings.with_point : readings.with_comma;
  const char mark = decimal_mark(readings, text);
  if (mark == unknown_mark) refuse_two_readings(*origin_, text, *readings.with_point, *readings.with_comma);
  return readings.with(mark);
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
    if (sum == 0 || std::abs(number(last[column]).value_or(0) - sum) > data_tolerance::rounded_twin * std::abs(sum))
      continue;
    origin_->fail(*label, "totals", fmt::format("'{}' may be an element, or the sum of the rows above", *label),
                  "remove the row of totals; if it is an element, move it up");
  }
}

}  // namespace mlv::lowering
