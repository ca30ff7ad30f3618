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

/// Writes objects from the names of some variables or rows to their values.
class ValuesWriter {
 public:
  /// At depth 0, an object takes one line.
  explicit ValuesWriter(int depth)
      : indent_(depth == 0 ? "" : fmt::format("\n{:{}}", "", 2 * depth + 2)),
        end_(depth == 0 ? "}" : fmt::format("\n{:{}}}}", "", 2 * depth)) {}
  ValuesWriter(std::span<const Variable> variables, int depth) : ValuesWriter(depth) {
    for (int column = 0; column < std::ssize(variables); ++column) {
      if (!variables[column].helper) add_key(column, variables[column].name);
    }
  }

  void add_key(int index, const std::string& name) {
    keys_.emplace_back(index, fmt::format("{}{}{}{}", keys_.empty() ? '{' : ',', indent_, json_string(name),
                                          indent_.empty() ? ":" : ": "));
  }

  void append(std::string& text, std::span<const double> values) const {
    for (const auto& [column, key] : keys_) append_number(text += key, values[column]);
    text += keys_.empty() ? "{}" : end_;
  }

 private:
  std::string indent_;
  std::vector<std::pair<int, std::string>> keys_;
  std::string end_;
};

}  // namespace

void append_point_json(std::string& text, const Solution& solution, std::span<const ScenarioCost> costs) {
  const GeneralModel& model = solution.model();
  const ScenarioTree& tree = solution.tree();
  const Block& first = model.blocks().front();
  ValuesWriter(model.variables(first), 1).append(text += "\n  \"first_stage\": ", solution.at(0, first));
  // Many scenarios are for programs to read, and a line for each value would double their size.
  const int depth = costs.size() > 20 ? 0 : 3;
  const ValuesWriter later_blocks(model.variables().subspan(first.columns), depth);
  ValuesWriter prices(depth);
  for (int index = 0; const int row : priced_rows(model)) prices.add_key(index++, model.rows()[row].name);
  text += ",\n  \"scenarios\": [";
  for (int index = 0; index < std::ssize(costs); ++index) {
    const std::size_t start = text.size();
    text += index == 0 ? "\n    {\n      \"name\": " : ",\n    {\n      \"name\": ";
    text += json_string(tree.name(tree.leaf(index)));
    append_number(text += ",\n      \"probability\": ", tree.nodes()[tree.leaf(index)].probability);
    append_number(text += ",\n      \"objective\": ", costs[index].objective);
    append_number(text += ",\n      \"follower_objective\": ", costs[index].follower_objective);
    later_blocks.append(text += ",\n      \"second_stage\": ", solution.point().second_stage[index]);
    if (!costs[index].prices.empty()) prices.append(text += ",\n      \"prices\": ", costs[index].prices);
    text += "\n    }";
    if (index == 0) text.reserve(start + (text.size() - start) * costs.size() * 5 / 4 + 4096);
  }
  text += costs.empty() ? "]" : "\n  ]";
}

}  // namespace mlv
