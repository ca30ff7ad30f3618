#include "grammar/fault_log.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "grammar/characters.hpp"

namespace mlv {
namespace {

/// A longer line was written by a program, and showing it would bury the message.
constexpr std::size_t longest_shown_line = 10'000;
constexpr std::size_t longest_excerpt = 60;

}  // namespace

std::string excerpt(std::string_view text) {
  std::size_t end = std::min(text.substr(0, longest_excerpt).find('\n'), longest_excerpt);
  if (end >= text.size()) return std::string(text);
  while (end > 0 && !starts_character(text[end])) --end;
  return std::string(text.substr(0, end)) + "...";
}

FaultLog::FaultLog(const Source& source) : source_(source) {
  for (std::size_t at = source.text.find('\n'); at != std::string::npos; at = source.text.find('\n', at + 1)) {
    line_starts_.push_back(at + 1);
  }
}

void FaultLog::error(Fault fault) {
  const auto same_place = [&](const Fault& other) { return other.span.begin == fault.span.begin; };
  if (!full() && std::ranges::none_of(errors_, same_place)) errors_.push_back(std::move(fault));
}

void FaultLog::warning(Fault fault) {
  if (warnings_.size() < max_errors) warnings_.push_back(std::move(fault));
}

void FaultLog::add(Diagnostic diagnostic) {
  Diagnostics& kept = diagnostic.severity == Severity::error ? other_errors_ : other_warnings_;
  const auto same_place = [&](const Diagnostic& other) {
    return other.file == diagnostic.file && other.line == diagnostic.line && other.column == diagnostic.column &&
           (other.line > 0 || other.message == diagnostic.message);
  };
  if (!full() && kept.size() < max_errors && std::ranges::none_of(kept, same_place))
    kept.push_back(std::move(diagnostic));
}

int FaultLog::line_of(Span span) const {
  return static_cast<int>(std::ranges::upper_bound(line_starts_, span.begin) - line_starts_.begin());
}

Diagnostic FaultLog::locate(const Fault& fault, Severity severity) const {
  const int line = line_of(fault.span);
  const std::uint32_t start = line_starts_[line - 1];
  std::string_view text = std::string_view(source_.text).substr(start);
  text = text.substr(0, text.find('\n'));
  const std::size_t offset = fault.span.begin - start;
  return {.severity = severity,
          .code = fault.code,
          .message = fault.message,
          .hint = fault.hint,
          .file = source_.path,
          .line = line,
          .column = 1 + character_count(text.substr(0, offset)),
          .length = std::max(1, character_count(text.substr(offset, fault.span.end - fault.span.begin))),
          .source_line = std::string(text.size() <= longest_shown_line ? text : "")};
}

Diagnostics FaultLog::diagnostics() const {
  Diagnostics all;
  for (const Fault& fault : errors_) all.push_back(locate(fault, Severity::error));
  for (const Fault& fault : warnings_) all.push_back(locate(fault, Severity::warning));
  std::ranges::stable_sort(all, {}, [](const Diagnostic& one) { return std::pair(one.line, one.column); });
  all.insert(all.end(), other_errors_.begin(), other_errors_.end());
  all.insert(all.end(), other_warnings_.begin(), other_warnings_.end());
  if (full()) {
    all.push_back({.severity = Severity::warning,
                   .code = "too-many-errors",
                   .message = fmt::format("stopped after {} errors", max_errors),
                   .hint = "mend these, then run again",
                   .file = source_.path});
  }
  return all;
}

}  // namespace mlv
