#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

/// What a STOCH file says, as plain data. The views point into its text.
namespace mlv::smps {

/// A number of the core file, with columns and rows numbered as there.
struct Place {
  enum class Kind : std::uint8_t { coefficient, right_hand_side, range, cost, objective_side, lower, upper };
  Kind kind = Kind::coefficient;
  int row = -1;
  int column = -1;
  bool operator==(const Place&) const = default;
};

/// A place that the STOCH file names.
struct Slot {
  Place place;
  double core_value = 0;
  std::string_view first_mention;
};

enum class Operation : std::uint8_t { replace, add, multiply };

[[nodiscard]] constexpr double operate(Operation operation, double before, double value) {
  return operation == Operation::replace ? value : operation == Operation::add ? before + value : before * value;
}

struct Entry {
  int slot = 0;
  Operation operation = Operation::replace;
  double value = 0;
};

struct Outcome {
  std::string_view name;       ///< Of a scenario.
  std::vector<Entry> entries;  ///< Each slot at most once, with those that it inherits.
  int parent = -1;             ///< The earlier outcome of its source from which it inherits, if any.
};

enum class Law { discrete, uniform, normal };

/// One independent source of randomness: an INDEP entry, a block, or all the scenarios of SCENARIOS.
struct RandomSource {
  std::string_view mention;
  Law law = Law::discrete;
  std::vector<Outcome> outcomes;  ///< A continuous law has one, and each of its entries takes the value drawn.
  std::vector<double> probabilities;
  double first = 0;   ///< The lower end, or the mean.
  double second = 0;  ///< The upper end, or the standard deviation.
};

struct Randomness {
  std::vector<Slot> slots;
  std::vector<RandomSource> sources;  ///< In the order in which they act on a slot that they share.
};

}  // namespace mlv::smps
