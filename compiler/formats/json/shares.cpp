#include "compiler/formats/json/shares.hpp"

#include <cmath>

#include <fmt/core.h>

namespace mlv {

double read_share(const std::optional<JsonField>& field) {
  if (!field) return 0;
  if (field->number() < 0) field->fail("out-of-range", "this cannot be negative", "write a number from 0 to 1");
  return field->number();
}

void check_sum(const JsonField& field, double sum, std::string_view things) {
  constexpr double sum_tolerance = 1e-6;
  if (std::abs(sum - 1) <= sum_tolerance) return;
  field.fail("bad-sum", fmt::format("the {} sum to {}", things, sum), "make them sum to 1");
}

Risk read_risk(const JsonField& field) {
  field.allow_only({"expectation", "worst_case", "cvar"});
  Risk risk{read_share(field.find("expectation")), read_share(field.find("worst_case"))};
  double sum = risk.expectation + risk.worst_case;
  for (const JsonField& item : field.items_of("cvar")) {
    item.allow_only({"weight", "level"});
    risk.cvar.push_back({read_share(item["weight"]), read_share(item["level"])});
    if (risk.cvar.back().level >= 1)
      item["level"].fail("out-of-range", "a level must be below 1", "for the worst outcome alone, use worst_case");
    sum += risk.cvar.back().weight;
  }
  check_sum(field, sum, "weights");
  return risk;
}

}  // namespace mlv
