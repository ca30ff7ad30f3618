#include "compiler/formats/smps/sources.hpp"

#include <cmath>
#include <numeric>

#include <fmt/core.h>

namespace mlv::smps {
namespace {

constexpr double rounding_tolerance = 1e-9;
constexpr double rescaling_tolerance = 0.02;

/// The entries that the outcomes will hold once they have inherited, in a time that grows with their own alone.
/// `holders` counts, for each slot, the outcomes that set it on the path from the root; it starts and ends as zeros.
long count_entries(const std::vector<Outcome>& outcomes, std::vector<int>& holders) {
  std::vector<std::vector<int>> children(outcomes.size());
  std::vector<std::pair<int, int>> steps;  // An outcome, with 1 to enter it or -1 to leave it.
  for (int number = 0; number < std::ssize(outcomes); ++number) {
    if (outcomes[number].parent < 0) {
      steps.emplace_back(number, 1);
    } else {
      children[outcomes[number].parent].push_back(number);
    }
  }
  long held = 0;
  long total = 0;
  while (!steps.empty()) {
    const auto [number, step] = steps.back();
    steps.pop_back();
    for (const Entry& entry : outcomes[number].entries) {
      held -= holders[entry.slot] > 0;
      holders[entry.slot] += step;
      held += holders[entry.slot] > 0;
    }
    if (step < 0) continue;
    total += held;
    steps.emplace_back(number, -1);
    for (const int child : children[number]) steps.emplace_back(child, 1);
  }
  return total;
}

}  // namespace

void refuse_scenarios(std::string_view place, const SizeLimits& limits, const Reporter& reporter) {
  reporter.fail(
      place, "needs-samples",
      fmt::format("with this the model goes past the limit of {} scenarios, so it needs --samples", limits.scenarios),
      "solve a sample of the scenarios, as with '--samples 1000', or raise the limit with --max-scenarios");
}

int SourceList::add_discrete(std::string_view mention) {
  sources_.push_back({mention});
  return static_cast<int>(sources_.size()) - 1;
}

void SourceList::open_outcome(int source, std::string_view name, std::string_view probability,
                              std::optional<int> parent) {
  ++open_outcome_;
  const double value = reporter_.finite_number(probability);
  if (value < 0 || value > 1 + rescaling_tolerance) {
    reporter_.fail(probability, "probability", fmt::format("the probability {} is not between 0 and 1", value),
                   "check the order of the fields, and write 30 % as 0.3");
  }
  if (options_.samples == 0 && std::ssize(sources_[source].outcomes) >= options_.limits.scenarios) {
    refuse_scenarios(name.empty() ? probability : name, options_.limits, reporter_);
  }
  sources_[source].outcomes.push_back({name, {}, parent.value_or(-1)});
  sources_[source].probabilities.push_back(value);
  open_source_ = source;
}

void SourceList::open_continuous(std::string_view mention, Law law, std::string_view first, std::string_view second) {
  ++open_outcome_;
  RandomSource source{mention, law, {Outcome()}, {1}, reporter_.finite_number(first), reporter_.finite_number(second)};
  if (law == Law::uniform && source.second < source.first) {
    reporter_.fail(second, "bad-distribution", "the upper end of this uniform distribution is below its lower end",
                   "write the lower end, the period and the upper end");
  }
  if (law == Law::normal && source.second < 0) {
    reporter_.fail(second, "bad-distribution", "the variance of this normal distribution is negative",
                   "write the mean, the period and the variance");
  }
  if (law == Law::normal) source.second = std::sqrt(source.second);
  open_source_ = static_cast<int>(sources_.size());
  sources_.push_back(std::move(source));
}

void SourceList::add(const Entry& entry, std::string_view mention) {
  if (entry.slot >= std::ssize(uses_)) uses_.resize(entry.slot + 1);
  Use& use = uses_[entry.slot];
  if (use.outcome == open_outcome_) {
    if (use.value == entry.value) return;
    reporter_.fail(mention, "duplicate-entry",
                   fmt::format("this outcome has already given the value {} here", use.value),
                   "remove one of the two entries, or start a new outcome between them");
  }
  if (use.source < 0) use.source = open_source_;
  use.is_shared = use.is_shared || use.source != open_source_;
  if (use.is_shared && (entry.operation == Operation::replace || open_source_ < use.source)) {
    reporter_.fail(mention, "duplicate-entry", "another distribution has already made this number random",
                   "keep one of the two, or let the later one ADD or MULTIPLY");
  }
  use.outcome = open_outcome_;
  use.value = entry.value;
  sources_[open_source_].outcomes.back().entries.push_back(entry);
}

void SourceList::inherit(RandomSource& source) {
  for (Outcome& outcome : source.outcomes) {
    if (outcome.parent < 0) continue;
    ++open_outcome_;
    for (const Entry& entry : outcome.entries) uses_[entry.slot].outcome = open_outcome_;
    for (const Entry& entry : source.outcomes[outcome.parent].entries) {
      if (uses_[entry.slot].outcome != open_outcome_) outcome.entries.push_back(entry);
    }
  }
}

void SourceList::check_total(const RandomSource& source) {
  const double total = std::accumulate(source.probabilities.begin(), source.probabilities.end(), 0.0);
  if (std::abs(total - 1) <= rounding_tolerance) return;
  const std::string message = fmt::format("the probabilities that start here sum to {:.9g}, not to 1", total);
  if (std::abs(total - 1) > rescaling_tolerance + rounding_tolerance) {
    reporter_.fail(source.mention, "probability", message, "check them, and that no outcome is missing or given twice");
  }
  reporter_.warn(source.mention, "rescaled-probabilities", message + ", so they are rescaled",
                 "write them with more digits");
}

std::vector<RandomSource> SourceList::finish() {
  std::vector<int> holders(uses_.size());
  long entries = 0;
  for (const RandomSource& source : sources_) {
    check_total(source);
    entries += count_entries(source.outcomes, holders);
    if (entries <= options_.limits.numbers) continue;
    reporter_.fail(source.mention, "limit",
                   fmt::format("with this the outcomes go past the limit of {} numbers", options_.limits.numbers),
                   "move the values that they share into the core file, or raise the limit with --max-numbers");
  }
  for (RandomSource& source : sources_) inherit(source);
  return std::move(sources_);
}

}  // namespace mlv::smps
