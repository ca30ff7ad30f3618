#include "runtime/output/point_json.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "runtime/output/text.hpp"

namespace mlv {
namespace {

std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void append_number(std::string& text, double value) {
  if (!std::isfinite(value)) {
    text += "null";
    return;
  }
  std::array<char, 32> digits{};
  const auto written = is_exact_integer(value)
                           ? std::to_chars(digits.begin(), digits.end(), static_cast<std::int64_t>(value))
                           : std::to_chars(digits.begin(), digits.end(), value);
  text.append(digits.data(), written.ptr - digits.data());
}

/// Writes objects from the names of some variables to their values.
class ValuesWriter {
 public:
  ValuesWriter(std::span<const Variable> variables, int depth) : end_(fmt::format("\n{:{}}}}", "", 2 * depth)) {
    for (int column = 0; column < std::ssize(variables); ++column) {
      if (variables[column].helper) continue;
      keys_.emplace_back(column, fmt::format("{}\n{:{}}{}: ", keys_.empty() ? '{' : ',', "", 2 * depth + 2,
                                             json_string(variables[column].name)));
    }
  }

  void append(std::string& text, std::span<const double> values) const {
    for (const auto& [column, key] : keys_) append_number(text += key, values[column]);
    text += keys_.empty() ? "{}" : end_;
  }

 private:
  std::vector<std::pair<int, std::string>> keys_;
  std::string end_;
};

}  // namespace

void append_point_json(std::string& text, const Problem& problem, const Point& point,
                       std::span<const ScenarioCost> costs) {
  const std::span<const Variable> variables = problem.variables;
  ValuesWriter(variables.first(problem.first_stage_size), 1).append(text += "\n  \"first_stage\": ", point.first_stage);
  const ValuesWriter second_stage(variables.subspan(problem.first_stage_size), 3);
  text += ",\n  \"scenarios\": [";
  for (std::size_t index = 0; index < costs.size(); ++index) {
    const std::size_t start = text.size();
    text += index == 0 ? "\n    {\n      \"name\": " : ",\n    {\n      \"name\": ";
    text += json_string(problem.scenarios[index].name);
    append_number(text += ",\n      \"probability\": ", problem.scenarios[index].probability);
    append_number(text += ",\n      \"objective\": ", costs[index].objective);
    append_number(text += ",\n      \"follower_objective\": ", costs[index].follower_objective);
    second_stage.append(text += ",\n      \"second_stage\": ", point.second_stage[index]);
    text += "\n    }";
    if (index == 0) text.reserve(start + (text.size() - start) * costs.size() * 5 / 4 + 4096);
  }
  text += costs.empty() ? "]" : "\n  ]";
}

}  // namespace mlv
