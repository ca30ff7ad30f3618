#include "runtime/output/json_values.hpp"

#include <cmath>

#include "runtime/output/status.hpp"
#include "runtime/output/text.hpp"

namespace mlv {
namespace {

Json place_or_null(int place) { return place > 0 ? Json(place) : Json(); }

Json diagnostics_json(const Diagnostics& diagnostics) {
  Json list = Json::array();
  for (const Diagnostic& diagnostic : diagnostics) {
    Json& entry = list.emplace_back();
    entry["severity"] = name_of(diagnostic.severity);
    entry["code"] = diagnostic.code;
    entry["message"] = diagnostic.message;
    entry["hint"] = diagnostic.hint;
    entry["file"] = diagnostic.file.empty() ? Json() : Json(diagnostic.file);
    entry["line"] = place_or_null(diagnostic.line);
    entry["column"] = place_or_null(diagnostic.column);
  }
  return list;
}

}  // namespace

Json json_number(std::optional<double> value) {
  if (!value || !std::isfinite(*value)) return nullptr;
  if (is_exact_integer(*value)) return static_cast<std::int64_t>(*value);
  return *value;
}

std::string json_text(Json& document, const Diagnostics& diagnostics) {
  document["diagnostics"] = diagnostics_json(diagnostics);
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace mlv
