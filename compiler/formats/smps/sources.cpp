#include "compiler/formats/smps/sources.hpp"

#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "compiler/lowering/limits.hpp"

namespace mlv::smps {
namespace {

constexpr double rounding_tolerance = 1e-9;
constexpr double rescaling_tolerance = 0.02;

}  // namespace

int SourceList::add_discrete(std::string_view mention) {
  sources_.push_back({mention});
  return static_cast<int>(sources_.size()) - 1;
}

void SourceList::open_outcome(int source, std::string_view name, std::string_view probability,
                              std::optional<int> parent) {
  close_outcome();
  const double value = reporter_.finite_number(probability);
  if (value < 0 || value > 1 + rescaling_tolerance) {
    reporter_.fail(probability, "probability", fmt::format("the probability {} is not between 0 and 1", value),
                   "check the order of the fields, and write 30 % as 0.3");
  }
  sources_[source].outcomes.push_back({name});
  sources_[source].probabilities.push_back(value);
  open_source_ = source;
  parent_ = parent;
  open_mention_ = probability;
}

void SourceList::open_continuous(std::string_view mention, Law law, std::string_view first, std::string_view second) {
  close_outcome();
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

void SourceList::close_outcome() {
  if (parent_) {
    std::vector<Outcome>& outcomes = sources_[open_source_].outcomes;
    for (const Entry& entry : outcomes[*parent_].entries) {
      if (uses_[entry.slot].outcome == open_outcome_) continue;
      outcomes.back().entries.push_back(entry);
      ++inherited_;
    }
    if (inherited_ > lowering::max_numbers) {
      reporter_.fail(open_mention_, "limit",
                     fmt::format("the outcomes hold more than {} numbers", lowering::max_numbers),
                     "move the values that they share into the core file");
    }
  }
  parent_.reset();
  ++open_outcome_;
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
  close_outcome();
  for (const RandomSource& source : sources_) check_total(source);
  return std::move(sources_);
}

}  // namespace mlv::smps
