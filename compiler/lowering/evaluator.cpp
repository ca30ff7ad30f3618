#include "compiler/lowering/evaluator.hpp"

#include <fmt/core.h>

namespace mlv::lowering {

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

/// The share of their work that the loops from `depth` on have done, were it spread evenly.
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
  if (loops_.empty() || static_cast<double>(steps_) <= max_steps * progress(0)) return;
  throw Fault{loops_.front().entry->set.span, "limit",
              fmt::format("these loops are on course to take more than {:.0f} steps", max_steps),
              "use smaller sets, or loop over a set of just the tuples that matter"};
}

void Evaluator::project_growth(std::size_t count, std::size_t depth, Span place) const {
  // A filter may pass the early elements more often, so only a clear excess is refused ahead of time.
  if (count > max_elements || static_cast<double>(count) > 10.0 * max_elements * progress(depth)) too_large(place);
}

void Evaluator::too_large(Span place) {
  throw Fault{place, "limit", fmt::format("this goes past the limit of {} elements", max_elements),
              "use smaller sets, or a set of just the tuples that matter"};
}

void Evaluator::keep(std::size_t numbers, Span place) {
  const bool was_within = kept_ <= max_numbers;
  kept_ += numbers;
  if (kept_ <= max_numbers) return;
  if (!was_within) throw AlreadyReported{};
  throw Fault{place, "limit", fmt::format("the model goes past the limit of {} coefficients", max_numbers),
              "use smaller sets or fewer scenarios, or give a long sum that recurs a variable of its own"};
}

void Evaluator::keep_named(std::size_t terms, Span place) {
  const bool was_within = kept_named_ <= max_elements;
  kept_named_ += terms;
  if (kept_named_ <= max_elements) return;
  if (!was_within) throw AlreadyReported{};
  throw Fault{place, "limit", fmt::format("the lets and objectives go past the limit of {} terms", max_elements),
              "make a running total a variable, with a constraint such as 'total[t] == total[t - 1] + x[t]'"};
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
