#include "compiler/formats/mps/read_mps.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <fmt/core.h>

#include "compiler/formats/mps/bounds.hpp"
#include "compiler/formats/mps/cards.hpp"
#include "compiler/formats/mps/set_choice.hpp"
#include "compiler/formats/text/conventions.hpp"
#include "compiler/formats/text/unsupported.hpp"
#include "compiler/formats/text/words.hpp"

namespace mlv {
namespace {

constexpr auto section_names =
    std::to_array<std::string_view>({"NAME", "OBJSENSE", "OBJSENS", "OBJSENCE", "OBJNAME", "ROWS", "LAZYCONS",
                                     "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"});

enum class Section { name, sense, objective_name, rows, columns, right_hand_sides, ranges, bounds };

/// A row as the file gives it. Its terms are sorted by column, zeros included.
struct FileRow : RowForm {
  int line = 0;
  std::vector<Term> terms;
};

/// Fails where the word opens a section that states something which no linear model holds.
void refuse_extension(std::string_view word, const Reporter& reporter) {
  if (is_one_of(word, {"QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION"}))
    refuse(Extension::quadratic, word, reporter);
  if (is_one_of(word, {"SOS", "SETS"})) refuse(Extension::sos, word, reporter);
  if (same_word(word, "INDICATORS")) refuse(Extension::indicator, word, reporter);
  if (is_one_of(word, {"GENCONS", "PWLOBJ", "PWLNAM", "PWLCON", "USERCUTS", "DELAYEDROWS", "MODELCUTS"}))
    refuse(Extension::other_section, word, reporter);
}

/// That comment among those before the first card, whatever its blanks and letter case; else empty.
std::string_view find_opening_comment(std::string_view text, std::string_view comment) {
  comment = take_line(comment);
  while (!text.empty()) {
    const std::string_view line = trimmed(take_line(text));
    if (!line.empty() && !line.starts_with('*')) break;
    std::string_view found = line;
    std::string_view wanted = comment;
    for (std::string_view word = take_word(found); same_word(word, take_word(wanted)); word = take_word(found)) {
      if (word.empty()) return line;
    }
  }
  return {};
}

class MpsReader {
 public:
  MpsReader(Layout layout, const Source& source)
      : source_(source), reporter_(source, warnings_), cards_(source.text, layout, section_names, reporter_) {}

  [[nodiscard]] int lines_read() const { return cards_.card().line; }

  /// Adds to `warnings` only where it succeeds.
  MpsFile read(Diagnostics& warnings) {
    while (cards_.next()) {
      const Card& card = cards_.card();
      if (card.is_header && same_word(card[0], "ENDATA")) {
        finish();
        warnings.insert(warnings.end(), warnings_.begin(), warnings_.end());
        return {
            std::move(problem_),   std::move(forms_),
            std::move(free_rows_), right_hand_side_set_.chosen(),
            range_set_.chosen(),   !sense_ && !find_opening_comment(source_.text, negated_objective_comment).empty()};
      }
      if (card.is_header) {
        open_section(card);
      } else {
        read_data(card);
      }
    }
    cards_.fail_before_end();
  }

 private:
  [[noreturn]] void fail_on_section(std::string_view word) const {
    refuse_extension(word, reporter_);
    reporter_.fail(word, "unknown-section", fmt::format("{} is not a section of an MPS file", in_quotes(word)),
                   suggestion_or(word, std::vector<std::string>(section_names.begin(), section_names.end()),
                                 "the sections are NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA, and "
                                 "a comment starts with *"));
  }

  void open_section(const Card& card) {
    const std::string_view word = card[0];
    const auto is = [word](std::string_view name) { return same_word(word, name); };
    if (is("NAME")) {
      section_ = Section::name;
    } else if (is_one_of(word, {"OBJSENSE", "OBJSENS", "OBJSENCE", "OBJNAME"})) {
      section_ = is("OBJNAME") ? Section::objective_name : Section::sense;
      if (card.size > 1) read_setting(card.argument());
    } else if (is("ROWS") || is("LAZYCONS")) {
      section_ = Section::rows;
    } else if (is("COLUMNS")) {
      section_ = Section::columns;
    } else if (is("RHS")) {
      section_ = Section::right_hand_sides;
    } else if (is("RANGES")) {
      section_ = Section::ranges;
    } else if (is("BOUNDS")) {
      section_ = Section::bounds;
    } else {
      fail_on_section(word);
    }
  }

  void read_data(const Card& card) {
    const bool in_first_column = card[0].data() == card.text.data();
    if (card.size == 1 || (in_first_column && !columns_.find(card[0]) && section_ != Section::columns))
      refuse_extension(card[0], reporter_);
    if (section_ == Section::sense || section_ == Section::objective_name) return read_setting(trimmed(card.text));
    if (card.size == 1 && in_first_column) fail_on_section(card[0]);
    switch (section_) {
      case Section::rows: return read_row(card);
      case Section::columns: return read_column(card);
      case Section::right_hand_sides: return read_sides(card, right_hand_side_set_, &RowForm::right_hand_side);
      case Section::ranges: return read_sides(card, range_set_, &RowForm::range);
      case Section::bounds: return bounds_.read(card);
      default: fail_on_section(card[0]);
    }
  }

  /// The one value of OBJSENSE or OBJNAME.
  void read_setting(std::string_view value) {
    if (section_ == Section::sense) {
      sense_ = parse_sense(value);
      if (!sense_)
        reporter_.fail(value, "bad-sense", fmt::format("{} is not a sense", in_quotes(value)), "write MIN or MAX");
    } else if (objective_ && value != row_names_.name(*objective_)) {
      reporter_.fail(value, "bad-card", "OBJNAME comes too late to choose the objective", "move it before ROWS");
    } else {
      objective_name_ = value;
    }
    section_ = Section::name;
  }

  RowType row_type(const Card& card) {
    if (same_word(card[0], "L")) return RowType::less;
    if (same_word(card[0], "G")) return RowType::greater;
    if (same_word(card[0], "E")) return RowType::equal;
    if (!same_word(card[0], "N")) {
      reporter_.fail(card[0], "bad-card", fmt::format("{} is not a type of row", in_quotes(card[0])),
                     "write N for the objective, L for <=, G for >= or E for =");
    }
    if (!objective_ && (objective_name_.empty() || objective_name_ == card[1])) return RowType::objective;
    reporter_.warn(card[1], "unused-row",
                   fmt::format("the N row {} is not the objective, so it is left out", in_quotes(card[1])),
                   "OBJNAME chooses the objective; the row indexes of an AUX file count no N row");
    return RowType::unused;
  }

  void read_row(const Card& card) {
    if (card.size != 2) cards_.fail_on_card("a row as its type and its name, as in 'L capacity'");
    const RowType type = row_type(card);
    if (const std::optional<int> earlier = row_names_.find(card[1])) {
      reporter_.fail(card[1], "duplicate-name",
                     fmt::format("line {} already has a row {}", rows_[*earlier].line, in_quotes(card[1])),
                     "give each row its own name");
    }
    if (type == RowType::objective) objective_ = row_names_.size();
    row_names_.add(card[1]);
    rows_.push_back({{type}, card.line});
  }

  FileRow& row_named(std::string_view name) {
    const std::optional<int> row = row_names_.find(name, last_row_ + 1);
    if (!row) {
      reporter_.fail(name, "unknown-name", fmt::format("unknown row {}", in_quotes(name)),
                     row_names_.suggest(name, "declare it in ROWS"));
    }
    last_row_ = *row;
    return rows_[*row];
  }

  /// False where the card is not a marker.
  bool read_marker(const Card& card) {
    if (card.size < 2 || card.size > 4) return false;
    const std::string_view kind = card[card.size - 1];
    if (is_digit(kind.back()) || !is_quoted_word(card[card.size - 2], "MARKER") || parse_number(kind)) return false;
    if (is_quoted_word(kind, "SOSORG")) refuse(Extension::sos, kind, reporter_);
    between_markers_ = is_quoted_word(kind, "INTORG");
    if (!between_markers_ && !is_quoted_word(kind, "INTEND")) {
      reporter_.fail(kind, "bad-card", "this is not a kind of marker", "write 'INTORG' or 'INTEND'");
    }
    return true;
  }

  int column_of(const Card& card) {
    const std::optional<int> column = columns_.find(card[0], std::max(0, columns_.size() - 1));
    if (!column) {
      columns_.add(card[0]);
      problem_.variables.push_back({std::string(card[0]), 0, infinity, between_markers_, false, card.line});
      return problem_.size() - 1;
    }
    if (problem_.variables[*column].integer != between_markers_) {
      reporter_.fail(card[0], "bad-card",
                     fmt::format("{} stands both inside and outside the integer markers", in_quotes(card[0])),
                     "keep the entries of a column together");
    }
    return *column;
  }

  void read_column(const Card& card) {
    if (read_marker(card)) return;
    if (card.size != 3 && card.size != 5) {
      cards_.fail_on_card("a column and then one or two pairs of a row and a value, as in 'x cost 3'");
    }
    const int column = column_of(card);
    for (int field = 1; field < card.size; field += 2) {
      std::vector<Term>& terms = row_named(card[field]).terms;
      const Term term{column, reporter_.finite_number(card[field + 1])};
      if (terms.empty() || terms.back().column < column) {
        terms.push_back(term);
        continue;
      }
      const auto at = std::ranges::lower_bound(terms, column, {}, &Term::column);
      if (at->column == column) {
        reporter_.fail(
            card[field], "duplicate-entry",
            fmt::format("{} already has a coefficient in row {}", in_quotes(card[0]), in_quotes(card[field])),
            "give it once, as the sum if that is meant");
      }
      terms.insert(at, term);
    }
  }

  /// A card of RHS or RANGES. An even number of fields means that the set's name is blank.
  void read_sides(const Card& card, SetChoice& set, std::optional<double> RowForm::*member) {
    const bool lacks_value = card.size % 2 == 0 && !row_names_.find(card[0]) && row_names_.find(card[1]);
    if (card.size < 2 || card.size > 5 || lacks_value) {
      cards_.fail_on_card("the set's name and then one or two pairs of a row and a value, as in 'rhs capacity 10'");
    }
    const int first = card.size % 2;
    if (!set.accepts(first == 1 ? card[0] : "", reporter_)) return;
    for (int field = first; field < card.size; field += 2) {
      FileRow& row = row_named(card[field]);
      const std::string_view word = card[field + 1];
      const double value = row.type == RowType::objective ? reporter_.finite_number(word) : reporter_.number(word);
      if (row.type == RowType::unused) continue;
      if (row.type == RowType::objective && member == &RowForm::range) {
        reporter_.fail(card[field], "bad-card", "the objective cannot have a range", "remove this entry");
      }
      if (row.*member && *(row.*member) != value) {
        reporter_.fail(
            word, "duplicate-entry",
            fmt::format("row {} already has the value {} in this section", in_quotes(card[field]), *(row.*member)),
            "remove one of the two entries");
      }
      row.*member = value;
      const auto [lower, upper] = sides_of(row);
      check_attainable(lower, upper, word, reporter_);
    }
  }

  /// PuLP states the sense only in a comment, which solvers ignore.
  void check_commented_sense() {
    const std::string_view comment = find_opening_comment(source_.text, "*SENSE:Maximize");
    if (sense_ || comment.empty()) return;
    reporter_.warn(comment, "commented-sense", "this is only a comment, so the objective is minimised",
                   "to maximise, add a line OBJSENSE MAX before ROWS");
  }

  void finish() {
    while (cards_.next()) {
      refuse_extension(cards_.card()[0], reporter_);
      warn_after_end(cards_.card(), reporter_);
    }
    check_commented_sense();
    if (!objective_ && !objective_name_.empty()) {
      reporter_.fail(objective_name_, "unknown-name", fmt::format("there is no N row {}", in_quotes(objective_name_)),
                     "OBJNAME must name a row of type N");
    }
    problem_.source = source_.path;
    problem_.leader.sense = sense_.value_or(Sense::minimize);
    problem_.rows.reserve(rows_.size());
    for (int index = 0; index < row_names_.size(); ++index) {
      FileRow& row = rows_[index];
      std::string name(row_names_.name(index));
      const bool is_free = row.type == RowType::objective || row.type == RowType::unused;
      if (is_free) free_rows_.push_back({row_names_.name(index), static_cast<int>(problem_.rows.size())});
      if (row.type == RowType::objective) {
        problem_.leader.name = std::move(name);
        problem_.leader.terms = std::move(row.terms);
        problem_.leader.constant = 0 - row.right_hand_side.value_or(0);
      } else if (!is_free) {
        forms_.push_back({row.type, row.right_hand_side, row.range});
        const auto [lower, upper] = sides_of(row);
        problem_.rows.push_back({std::move(name), RowRole::first_stage, std::move(row.terms), lower, upper, row.line});
      }
    }
    bounds_.finish();
    finish_single_level(problem_, columns_, reporter_);
  }

  const Source& source_;
  Diagnostics warnings_;
  Reporter reporter_;
  CardReader cards_;
  Problem problem_;
  NameIndex row_names_;
  NameIndex columns_;
  std::vector<FileRow> rows_;
  std::vector<RowForm> forms_;
  std::vector<FreeRow> free_rows_;
  BoundsReader bounds_{problem_.variables, columns_, reporter_};
  SetChoice right_hand_side_set_{"RHS"};
  SetChoice range_set_{"RANGES"};
  Section section_ = Section::name;
  std::optional<Sense> sense_;
  std::optional<int> objective_;
  std::string_view objective_name_;
  int last_row_ = 0;
  bool between_markers_ = false;
};

}  // namespace

std::pair<double, double> sides_of(const RowForm& row) {
  const double side = row.right_hand_side.value_or(0);
  const double range = row.range_or_default();
  if (row.type == RowType::less || (row.type == RowType::equal && range < 0)) {
    return {std::isinf(range) ? -infinity : side - std::abs(range), side};
  }
  return {side, std::isinf(range) ? infinity : side + std::abs(range)};
}

MpsFile read_mps_file(const Source& source, Diagnostics& warnings) {
  return read_in_either_layout<MpsReader>(warnings, source);
}

Problem read_mps(const Source& source, Diagnostics& warnings) {
  MpsFile file = read_mps_file(source, warnings);
  if (file.is_negated) negate_leader(file.problem);
  return std::move(file.problem);
}

}  // namespace mlv
