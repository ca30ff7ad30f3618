#include "compiler/formats/smps/scenarios.hpp"

#include <fmt/core.h>

#include "compiler/formats/smps/sources.hpp"
#include "compiler/formats/text/conventions.hpp"
#include "compiler/problem/sampling.hpp"

namespace mlv::smps {
namespace {

using Kind = Place::Kind;
using Target = Change::Target;

/// Takes the entries of one scenario after another, and gives their changes in a time that grows with them alone.
class Worksheet {
 public:
  Worksheet(const std::vector<Slot>& slots, const MpsFile& core, const Reporter& reporter)
      : slots_(slots), core_(core), reporter_(reporter), values_(slots.size()), forms_(core.forms.size()) {}

  void enter(const Entry& entry, double value) {
    std::optional<double>& current = values_[entry.slot];
    if (!current) touched_slots_.push_back(entry.slot);
    current = operate(entry.operation, current.value_or(slots_[entry.slot].core_value), value);
  }

  /// Also clears the sheet.
  [[nodiscard]] std::vector<Change> take_changes() {
    changes_.clear();
    for (const int slot : touched_slots_) {
      if (*values_[slot] != slots_[slot].core_value) change(slots_[slot], *values_[slot]);
      values_[slot].reset();
    }
    for (const Slot* const slot : touched_rows_) {
      const int row = slot->place.row;
      const auto [lower, upper] = sides_of(*forms_[row]);
      check_attainable(lower, upper, slot->first_mention, reporter_);
      if (lower != core_.problem.rows[row].lower) changes_.push_back({Target::row_lower, row, -1, lower});
      if (upper != core_.problem.rows[row].upper) changes_.push_back({Target::row_upper, row, -1, upper});
      forms_[row].reset();
    }
    touched_slots_.clear();
    touched_rows_.clear();
    return changes_;
  }

 private:
  RowForm& form_of(const Slot& slot) {
    const int row = slot.place.row;
    if (!forms_[row]) {
      forms_[row] = core_.forms[row];
      touched_rows_.push_back(&slot);
    }
    return *forms_[row];
  }

  void change(const Slot& slot, double value) {
    const Place& place = slot.place;
    const auto add = [&](Target target, double number) {
      changes_.push_back({target, place.row, place.column, number});
    };
    switch (place.kind) {
      case Kind::coefficient: return add(Target::coefficient, value);
      case Kind::cost: return add(Target::leader_cost, value);
      case Kind::objective_side: return add(Target::leader_constant, 0 - value);
      case Kind::lower: return add(Target::variable_lower, value);
      case Kind::upper: return add(Target::variable_upper, value);
      case Kind::right_hand_side: form_of(slot).right_hand_side = value; break;
      case Kind::range: form_of(slot).range = value; break;
    }
  }

  const std::vector<Slot>& slots_;
  const MpsFile& core_;
  const Reporter& reporter_;
  std::vector<std::optional<double>> values_;
  std::vector<std::optional<RowForm>> forms_;
  std::vector<int> touched_slots_;
  std::vector<const Slot*> touched_rows_;  ///< Each as the first slot that changed it.
  std::vector<Change> changes_;
};

int count_combinations(const std::vector<RandomSource>& sources, const SizeLimits& limits, const Reporter& reporter) {
  long total = 1;
  for (const RandomSource& source : sources) {
    if (source.law != Law::discrete) {
      reporter.fail(source.mention, "needs-samples", "this has infinitely many outcomes, so the model needs --samples",
                    "solve a sample of the scenarios, as with '--samples 1000'");
    }
    total *= std::ssize(source.outcomes);
    if (total > limits.scenarios) refuse_scenarios(source.mention, limits, reporter);
  }
  return static_cast<int>(total);
}

void check_size(const std::vector<RandomSource>& sources, int scenarios, const CompileOptions& options,
                const Reporter& reporter) {
  const SizeLimits& limits = options.limits;
  if (options.samples > limits.elements) {
    reporter.fail(sources.front().mention, "limit", fmt::format("--samples is past the limit of {}", limits.elements),
                  "draw fewer, or raise the limit with --max-elements");
  }
  double entries = 0;
  for (const RandomSource& source : sources) {
    for (const Outcome& outcome : source.outcomes) {
      entries += static_cast<double>(outcome.entries.size()) / static_cast<double>(source.outcomes.size());
    }
  }
  if (entries * scenarios <= static_cast<double>(limits.numbers)) return;
  reporter.fail(sources.front().mention, "limit",
                fmt::format("{} scenarios go past the limit of {} random numbers", scenarios, limits.numbers),
                "draw fewer with --samples, or raise the limit with --max-numbers");
}

double draw_value(const RandomSource& source, RandomStream& stream) {
  return source.law == Law::uniform ? stream.uniform(source.first, source.second)
                                    : stream.normal(source.first, source.second);
}

}  // namespace

std::vector<Scenario> make_scenarios(const Randomness& randomness, const MpsFile& core, const CompileOptions& options,
                                     const Reporter& reporter) {
  const std::vector<RandomSource>& sources = randomness.sources;
  if (sources.empty()) return Problem().scenarios;
  const bool is_sample = options.samples > 0;
  const int size = is_sample ? options.samples : count_combinations(sources, options.limits, reporter);
  check_size(sources, size, options, reporter);
  std::vector<Factor> factors;
  factors.reserve(sources.size());
  for (const RandomSource& source : sources) factors.emplace_back(source.probabilities);

  Worksheet sheet(randomness.slots, core, reporter);
  std::vector<int> chosen(sources.size());
  std::vector<Scenario> scenarios(size);
  for (int number = 0; number < size; ++number) {
    Scenario& scenario = scenarios[number];
    scenario.probability = is_sample ? 1.0 / size : combination(factors, number, chosen);
    RandomStream stream(options.seed, number);
    for (std::size_t k = 0; k < sources.size(); ++k) {
      const bool is_discrete = sources[k].law == Law::discrete;
      if (is_sample && is_discrete) chosen[k] = factors[k].draw(stream);
      const double drawn = is_discrete ? 0 : draw_value(sources[k], stream);
      const Outcome& outcome = sources[k].outcomes[chosen[k]];
      for (const Entry& entry : outcome.entries) sheet.enter(entry, is_discrete ? entry.value : drawn);
      if (!outcome.name.empty()) scenario.name = outcome.name;
    }
    if (is_sample || sources.size() > 1 || scenario.name.empty()) {
      scenario.name += fmt::format("{}{}", scenario.name.empty() ? 's' : '.', number + 1);
    }
    scenario.changes = sheet.take_changes();
  }
  return scenarios;
}

}  // namespace mlv::smps
