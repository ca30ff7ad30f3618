#include "compiler/lowering/evaluator.hpp"

#include <tuple>

#include <fmt/core.h>

namespace mlv::lowering {
namespace {

Fault too_many_numbers(Span place, std::string_view verb, const SizeLimits& limits) {
  return {place, "limit", fmt::format("the model {} past the limit of {} coefficients", verb, limits.numbers),
          "use smaller sets or fewer scenarios, give a long sum that recurs a variable of its own, or raise the limit "
          "with --max-numbers"};
}

}  // namespace

Fault too_many_elements(Span place, const SizeLimits& limits) {
  return {place, "limit", fmt::format("this goes past the limit of {} elements", limits.elements),
          "use smaller sets or a set of just the tuples that matter, or raise the limit with --max-elements"};
}

std::span<const Value> Evaluator::key(std::span<const Entry> entries, Key& room) const {
  std::size_t size = 0;
  for (const Entry& entry : entries) {
    for (int k = 0; k < entry.arity; ++k) room[size++] = slots_[entry.first_slot + k];
  }
  return {room.data(), size};
}

std::optional<std::span<const int>> Evaluator::select(const Entry& entry, const Set& elements) {
  try {
    return elements.matching(entry.key_column, scalar(*entry.key));
  } catch (const Fault&) {
    // The filter's earlier conditions may guard this one, so the filter decides whether it is an error.
    return std::nullopt;
  }
}

double Evaluator::progress(std::size_t depth) const {
  double done = 0;
  double share = 1;
  for (const Loop& loop : std::span(loops_).subspan(depth)) {
    share /= loop.count;
    done += share * loop.done;
  }
  return done + share;
}

void Evaluator::project_steps() {
  next_projection_ = steps_ + steps_between_projections;
  const long limit = model_.limits.steps;
  if (loops_.empty() || static_cast<double>(steps_) <= static_cast<double>(limit) * progress(0)) return;
  throw Fault{loops_.front().entry->set.span, "limit",
              fmt::format("these loops are on course to go past the limit of {} steps", limit),
              "use smaller sets, loop over a set of just the tuples that matter, or raise the limit with --max-steps"};
}

/// Runs through an index that is being visited, without keeping anything, and leaves the visit as it was.
void Evaluator::count_ahead(const Index& index, Span place) {
  const std::vector<Value> slots = slots_;
  std::vector<Loop> loops = std::exchange(loops_, {});
  const std::pair steps(steps_, next_projection_);
  const std::span<const Entry> entries = index.entries;
  const bool takes_last_whole = entries.back().filters.empty();
  long count = 0;
  for_each(entries.first(entries.size() - (takes_last_whole ? 1 : 0)), [&] {
    count += takes_last_whole ? set(entries.back().set)->size() : 1;
    if (count > model_.limits.elements) too_large(place);
  });
  std::ranges::copy(slots, slots_.begin());
  loops_ = std::move(loops);
  std::tie(steps_, next_projection_) = steps;
}

void Evaluator::project_growth(std::size_t count, std::size_t depth, Span place, const Index* index) {
  const double excess = static_cast<double>(count) / progress(depth) / static_cast<double>(model_.limits.elements);
  // A filter may pass the early elements more often, so without a count only a clear excess is refused.
  if (index == nullptr) {
    if (excess > 10) too_large(place);
  } else if (index != counted_ && !index->entries.empty() && (excess > 0.5 || index->entries.back().filters.empty())) {
    counted_ = index;
    count_ahead(*index, place);
  }
}

void Evaluator::keep(std::size_t numbers, Span place) {
  const auto limit = static_cast<std::size_t>(model_.limits.numbers);
  const bool was_within = kept_ <= limit;
  kept_ += numbers;
  if (kept_ <= limit) return;
  if (!was_within) throw AlreadyReported{};
  throw too_many_numbers(place, "goes", model_.limits);
}

void Evaluator::project_numbers(std::size_t numbers, double share, Span place) const {
  constexpr std::size_t fair_sample = 2'000'000;
  if (numbers < fair_sample) return;
  const double to_come = static_cast<double>(numbers) * (1 / share - 1);
  if (static_cast<double>(kept_) + to_come > static_cast<double>(model_.limits.numbers))
    throw too_many_numbers(place, "is on course to go", model_.limits);
}

void Evaluator::keep_named(std::size_t terms, Span place) {
  const std::size_t limit = model_.limits.numbers / 20 + 4 * entries_;
  const bool was_within = kept_named_ <= limit;
  kept_named_ += terms;
  if (kept_named_ <= limit) return;
  if (!was_within) throw AlreadyReported{};
  throw Fault{place, "limit", fmt::format("the lets and objectives go past the limit of {} terms", limit),
              "make a running total a variable, with a constraint such as 'total[t] == total[t - 1] + x[t]', or "
              "raise the limit with --max-numbers"};
}

void Evaluator::fail(Fault fault) const {
  std::string bound;
  for (const Loop& loop : loops_) {
    for (int slot = loop.entry->first_slot; slot < loop.entry->first_slot + loop.entry->arity; ++slot) {
      if (model_.slot_names[slot].empty()) continue;
      bound += fmt::format("{} {} = {}", bound.empty() ? ", where" : ",", model_.slot_names[slot],
                           model_.strings.show(slots_[slot]));
    }
  }
  fault.message += bound;
  if (read_random_ && !scenario_.empty()) fault.message += fmt::format(", in scenario '{}'", scenario_);
  throw std::move(fault);
}

}  // namespace mlv::lowering
