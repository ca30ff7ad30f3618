#include "editor-support/layout/printer.hpp"

#include <algorithm>
#include <vector>

#include "grammar/characters.hpp"

namespace mlv::layout {
namespace {

using Kind = Step::Kind;

constexpr long line_width = 120;
constexpr int indent_width = 2;
constexpr long comment_gap = 2;

struct Line {
  int indent = 0;
  std::string code;
  std::string_view comment;
  long width = 0;  ///< Of the indentation and the code.
};

class Printer {
 public:
  explicit Printer(std::span<const Step> steps) : steps_(steps), widths_{0}, stops_(steps.size() + 1, steps.size()) {
    for (const Step& step : steps) {
      const long width = step.kind >= Kind::line ? line_width + 1 : character_count(step.text);
      widths_.push_back(widths_.back() + width + (step.kind == Kind::space ? 1 : 0));
    }
    for (std::size_t at = steps.size(); at-- > 0;) stops_[at] = steps[at].kind >= Kind::edge ? at : stops_[at + 1];
  }

  std::vector<Line> run() {
    for (std::size_t at = 0; at < steps_.size(); ++at) take(at);
    return std::move(lines_);
  }

 private:
  struct Group {
    int outer = 0;
    int inner = 0;
    bool is_broken = true;
  };

  /// Whether a step's stretch, and what clings to its end, has room on the line.
  [[nodiscard]] bool fits(std::size_t at) const {
    const long used = lines_.back().width + (has_space_ ? 1 : 0);
    return used + widths_[stops_[steps_[at].end]] - widths_[at] <= line_width;
  }

  void take(std::size_t at) {
    const Step& step = steps_[at];
    const Group group = groups_.back();
    switch (step.kind) {
      case Kind::word: return write(step.text);
      case Kind::space: has_space_ = true; return;
      case Kind::bracket:
      case Kind::chain: return open(at);
      case Kind::close: return groups_.pop_back();
      case Kind::edge:
      case Kind::last_edge:
        if (group.is_broken) next_indent_ = step.kind == Kind::edge ? group.inner : group.outer;
        return;
      case Kind::wrap:
        if (group.is_broken && next_indent_ < 0 && !fits(at)) next_indent_ = group.inner;
        return;
      case Kind::empty_line: has_empty_line_ = true; [[fallthrough]];
      case Kind::line: next_indent_ = group.inner; return;
      case Kind::comment:
      case Kind::side_comment: return comment(step);
    }
  }

  void open(std::size_t at) {
    start_line();
    const Line& line = lines_.back();
    const bool is_flush = steps_[at].kind == Kind::chain && line.code.empty();
    groups_.push_back({line.indent, line.indent + (is_flush ? 0 : indent_width), !fits(at)});
  }

  void comment(const Step& step) {
    if (step.kind == Kind::side_comment && !lines_.empty() && lines_.back().comment.empty()) {
      lines_.back().comment = step.text;
    } else {
      next_indent_ = groups_.back().inner;
      start_line();
      lines_.back().comment = step.text;
    }
    next_indent_ = groups_.back().inner;
  }

  void start_line() {
    if (next_indent_ < 0) return;
    if (has_empty_line_ && !lines_.empty()) lines_.emplace_back();
    lines_.push_back({.indent = next_indent_, .width = next_indent_});
    next_indent_ = -1;
    has_empty_line_ = has_space_ = false;
  }

  void write(std::string_view word) {
    start_line();
    Line& line = lines_.back();
    const bool is_spaced = has_space_ && !line.code.empty();
    line.code.append(is_spaced ? " " : "").append(word);
    line.width += character_count(word) + (is_spaced ? 1 : 0);
    has_space_ = false;
  }

  std::span<const Step> steps_;
  std::vector<long> widths_;        ///< Of all the steps before each, on one line.
  std::vector<std::size_t> stops_;  ///< The first step from each on at which a line may end.
  std::vector<Group> groups_{Group{}};
  std::vector<Line> lines_;
  int next_indent_ = 0;  ///< Negative unless a new line is due.
  bool has_space_ = false;
  bool has_empty_line_ = false;
};

bool has_side_comment(const Line& line) { return !line.code.empty() && !line.comment.empty(); }

}  // namespace

std::string print(std::span<const Step> steps) {
  const std::vector<Line> lines = Printer(steps).run();
  std::string text;
  for (auto first = lines.begin(); first != lines.end();) {
    const auto last = has_side_comment(*first) ? std::find_if_not(first, lines.end(), has_side_comment) : first + 1;
    const long column = std::ranges::max_element(first, last, {}, &Line::width)->width + comment_gap;
    for (; first != last; ++first) {
      text.append(first->indent, ' ').append(first->code);
      const bool has_room = column + character_count(first->comment) <= line_width;
      if (has_side_comment(*first)) text.append(has_room ? column - first->width : comment_gap, ' ');
      text.append(first->comment) += '\n';
    }
  }
  return text;
}

}  // namespace mlv::layout
