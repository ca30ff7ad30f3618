#include "compiler/formats/text/reporter.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/formats/text/words.hpp"
#include "grammar/suggest.hpp"
#include "mlv/problem.hpp"

namespace mlv {
namespace {

constexpr std::size_t longest_shown_line = 2000;

int characters(std::string_view text) {
  return static_cast<int>(std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

}  // namespace

Diagnostic Reporter::locate(std::string_view place, Diagnostic diagnostic) const {
  const std::string_view text = source_.text;
  const std::string_view before = text.substr(0, place.data() - text.data());
  const std::size_t line_start = before.rfind('\n') + 1;
  std::string_view rest = text.substr(line_start);
  const std::string_view line = take_line(rest);
  diagnostic.file = source_.path;
  diagnostic.line = static_cast<int>(std::ranges::count(before, '\n')) + 1;
  diagnostic.column = characters(before.substr(line_start)) + 1;
  diagnostic.length = std::max(1, characters(take_line(place)));
  if (line.size() <= longest_shown_line) diagnostic.source_line = line;
  return diagnostic;
}

void Reporter::fail(std::string_view place, std::string code, std::string message, std::string hint) const {
  throw DiagnosticError(locate(place, {Severity::error, std::move(code), std::move(message), std::move(hint)}));
}

void Reporter::fail_at_end(std::string code, std::string message, std::string hint) const {
  const std::string_view text = source_.text;
  const std::size_t last = text.find_last_not_of(" \t\n");
  if (last == std::string_view::npos) {
    throw DiagnosticError(
        {Severity::error, "empty-file", "the file is empty", "check that it was saved or copied whole", source_.path});
  }
  fail(text.substr(last + 1, 0), std::move(code), std::move(message), std::move(hint));
}

void Reporter::warn(std::string_view place, const std::string& code, std::string message, std::string hint) {
  const auto [at, is_new] = warned_.try_emplace(code, Warned{warnings_.size(), message.size()});
  if (is_new) {
    warnings_.push_back(locate(place, {Severity::warning, code, std::move(message), std::move(hint)}));
    return;
  }
  std::string& first = warnings_[at->second.position].message;
  first.resize(at->second.message_size);
  first += fmt::format(" (and {} more like it)", ++at->second.repeats);
}

double Reporter::number(std::string_view word) const {
  const std::optional<double> value = parse_number(word);
  if (!value) {
    fail(word, "bad-number", fmt::format("{} is not a number", in_quotes(word)),
         word.find(',') != std::string_view::npos ? "write numbers with a decimal point and no commas, as in 1234.5"
                                                  : "write a number such as 3, -0.25 or 1.5e6");
  }
  return std::abs(*value) >= least_infinite ? std::copysign(infinity, *value) : *value;
}

double Reporter::finite_number(std::string_view word) const {
  const double value = number(word);
  if (std::isinf(value)) {
    fail(word, "bad-number", fmt::format("{} counts as infinite, which only a bound may be", in_quotes(word)),
         "write a number of a size below 1e30");
  }
  return value;
}

std::string suggestion_or(std::string_view word, std::span<const std::string> candidates, std::string fallback) {
  const std::optional<std::string> match = closest(word, candidates);
  return match ? fmt::format("did you mean {}?", in_quotes(*match)) : std::move(fallback);
}

}  // namespace mlv
