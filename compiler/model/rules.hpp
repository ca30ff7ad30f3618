#pragma once

#include <cmath>
#include <exception>
#include <unordered_set>

#include "compiler/model/general_model.hpp"
#include "compiler/model/violation.hpp"

/// The parts of `validate`. Each throws a Broken, and may rely on those above it.
namespace mlv::rules {

struct Broken : std::exception {
  explicit Broken(Violation found) : violation(std::move(found)) {}
  Violation violation;
};

[[noreturn]] void fail(Violation::Place place, std::string code, std::string message, std::string hint);
[[noreturn]] void fail_index(int value, int end, Violation::Place place);
[[noreturn]] void fail_number(double value, Violation::Place place);

/// A place that costs nothing until a rule is broken there.
using Steps = std::initializer_list<Violation::Place::value_type>;

inline void require_index(int value, int end, Steps place) {
  if (value < 0 || value >= end) fail_index(value, end, place);
}

/// Fails unless the value is finite, or the infinity `unbounded`.
inline void require_number(double value, double unbounded, Steps place) {
  if (!std::isfinite(value) && value != unbounded) fail_number(value, place);
}

/// Adds the name.
void require_new_name(std::string_view name, std::unordered_set<std::string_view>& names, Steps place);
/// Of a probability or a weight.
void require_share(double share, Steps place);
void require_whole(double sum, std::string_view things, Steps place);
/// With one decider, a later block's column costs the same in the whole cost as in that block's objective.
void require_same_cost(const Variable& variable, std::pair<double, double> costs, Steps place);

/// Players and blocks. Returns each row's block.
[[nodiscard]] std::vector<int> check_blocks(const GeneralModel& model);
/// Variables, rows and objectives.
void check_core(const GeneralModel& model, std::span<const int> row_blocks);
/// The graph, and each node's changes.
void check_outcomes(const GeneralModel& model, std::span<const int> row_blocks);
/// Helpers' definitions and rows' conditions.
void check_helpers(const GeneralModel& model, std::span<const int> row_blocks);

}  // namespace mlv::rules
