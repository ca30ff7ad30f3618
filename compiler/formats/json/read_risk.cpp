#include "compiler/formats/json/read_risk.hpp"

#include "compiler/model/validate.hpp"

namespace mlv {

Risk read_risk(const JsonField& field) {
  field.allow_only({"expectation", "worst_case", "cvar"});
  const auto weight = [&](std::string_view key) { return field.find(key) ? field[key].number() : 0; };
  Risk risk{weight("expectation"), weight("worst_case")};
  for (const JsonField& item : field.items_of("cvar")) {
    item.allow_only({"weight", "level"});
    risk.cvar.push_back({item["weight"].number(), item["level"].number()});
  }
  if (const std::optional<Violation> violation = validate(risk)) field.fail(*violation);
  return risk;
}

}  // namespace mlv
