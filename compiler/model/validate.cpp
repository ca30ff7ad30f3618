#include "compiler/model/validate.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/model/rules.hpp"
#include "compiler/problem/data_tolerances.hpp"

namespace mlv {
namespace rules {

void fail(Violation::Place place, std::string code, std::string message, std::string hint) {
  throw Broken({std::move(place), std::move(code), std::move(message), std::move(hint)});
}

void fail_index(int value, int end, Violation::Place place) {
  fail(std::move(place), "out-of-range", fmt::format("{} is out of range", value),
       fmt::format("give a number from 0 to {}", end - 1));
}

void fail_number(double value, Violation::Place place) {
  fail(std::move(place), "not-a-number", fmt::format("a problem holds {} where it needs a finite number", value),
       "only a lower bound may be -infinity, and only an upper bound infinity");
}

void require_share(double share, Steps place) {
  require_number(share, 0, place);
  if (share < 0) fail(place, "out-of-range", "this cannot be negative", "write a number from 0 to 1");
}

void require_whole(double sum, std::string_view things, Steps place) {
  if (std::abs(sum - 1) <= data_tolerance::shares) return;
  fail(place, "bad-sum", fmt::format("the {} sum to {}", things, sum), "make them sum to 1");
}

}  // namespace rules
namespace {

void check_risk(const Risk& risk) {
  rules::require_share(risk.expectation, {"expectation"});
  rules::require_share(risk.worst_case, {"worst_case"});
  double sum = risk.expectation + risk.worst_case;
  for (int index = 0; const auto& [weight, level] : risk.cvar) {
    rules::require_share(weight, {"cvar", index, "weight"});
    rules::require_share(level, {"cvar", index, "level"});
    if (level >= 1) {
      rules::fail({"cvar", index, "level"}, "out-of-range", "a level must be below 1",
                  "for the worst outcome alone, use worst_case");
    }
    sum += weight;
    ++index;
  }
  rules::require_whole(sum, "weights", {});
}

template <class Check>
std::optional<Violation> violation_in(const Check& check) {
  try {
    check();
    return std::nullopt;
  } catch (const rules::Broken& broken) {
    return broken.violation;
  }
}

}  // namespace

std::string text_of(const Violation::Place& place) {
  std::string text;
  for (const auto& step : place) {
    const int* const index = std::get_if<int>(&step);
    text += index != nullptr ? fmt::format("[{}]", *index)
                             : fmt::format("{}{}", text.empty() ? "" : ".", std::get<std::string_view>(step));
  }
  return text;
}

std::optional<Violation> validate(const Risk& risk) {
  return violation_in([&] { check_risk(risk); });
}

std::optional<Violation> validate(const GeneralModel& model) {
  return violation_in([&] {
    const std::vector<int> row_blocks = rules::check_blocks(model);
    rules::check_core(model, row_blocks);
    rules::check_outcomes(model, row_blocks);
    if (std::optional<Violation> found = validate(model.risk())) {
      found->place.insert(found->place.begin(), "risk");
      throw rules::Broken(std::move(*found));
    }
    if (model.sample() && model.sample()->size < 1)
      rules::fail({"sample", "size"}, "out-of-range", "a sample has at least one draw", "give its size");
    rules::check_helpers(model, row_blocks);
  });
}

}  // namespace mlv
