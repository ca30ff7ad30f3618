#include "runtime/output/stored_result.hpp"

#include <algorithm>
#include <limits>
#include <unordered_set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "grammar/diagnostic.hpp"
#include "runtime/output/documents.hpp"
#include "runtime/output/text.hpp"

namespace mlv {
namespace {

using Json = nlohmann::json;

Diagnostic bad_result(const Source& source, std::string message) {
  return {.code = "bad-result",
          .message = std::move(message),
          .hint = "'mlv solve MODEL -o FILE' writes a result",
          .file = source.path};
}

/// Finds syntax errors with their place, and repeated keys, of which a parsed document would keep the last in silence.
class SyntaxCheck : public nlohmann::json_sax<Json> {
 public:
  explicit SyntaxCheck(const Source& source) : source_(source) {}

  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_array(std::size_t /*size*/) override { return true; }
  bool end_array() override { return true; }

  bool start_object(std::size_t /*size*/) override {
    keys_.emplace_back();
    return true;
  }

  bool end_object() override {
    keys_.pop_back();
    return true;
  }

  bool key(string_t& name) override {
    if (keys_.back().insert(name).second) return true;
    Diagnostic fault = bad_result(source_, fmt::format("the key '{}' stands twice in one object", name));
    fault.hint = "keep one of them";
    throw DiagnosticError(std::move(fault));
  }

  bool parse_error(std::size_t end, const std::string& /*token*/, const nlohmann::detail::exception& error) override {
    constexpr int number_overflow = 406;
    const std::string_view text = source_.text;
    const bool cut_short = end > text.size();
    Diagnostic fault = bad_result(source_, cut_short                     ? "the file ends before its JSON does"
                                           : error.id == number_overflow ? "this number is too large"
                                                                         : "this is not valid JSON");
    const std::string_view before = text.substr(0, std::max<std::size_t>(end, 1) - 1);
    const std::size_t line_begin = before.rfind('\n') + 1;
    fault.line = 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n'));
    fault.column = 1 + static_cast<int>(characters_of(before.substr(line_begin)).size());
    fault.source_line = text.substr(line_begin, text.find('\n', line_begin) - line_begin);
    throw DiagnosticError(std::move(fault));
  }

 private:
  const Source& source_;
  std::vector<std::unordered_set<std::string>> keys_;
};

/// One value of the document, with the path that errors name.
class Field {
 public:
  Field(const Source& source, const Json* value, std::string path)
      : source_(source), value_(value), path_(std::move(path)) {}

  [[nodiscard]] bool absent() const { return value_ == nullptr || value_->is_null(); }

  [[nodiscard]] Field operator[](const std::string& key) const {
    const Json& object = as(&Json::is_object, "an object");
    const auto found = object.find(key);
    return {source_, found == object.end() ? nullptr : &*found, path_.empty() ? key : path_ + "." + key};
  }

  [[nodiscard]] std::vector<Field> elements() const {
    std::vector<Field> fields;
    for (const Json& element : as(&Json::is_array, "a list")) {
      fields.emplace_back(source_, &element, fmt::format("{}[{}]", path_, fields.size()));
    }
    return fields;
  }

  [[nodiscard]] std::vector<NamedValue> named_values() const {
    std::vector<NamedValue> values;
    for (const auto& [name, value] : as(&Json::is_object, "an object").get_ref<const Json::object_t&>()) {
      if (!value.is_number()) (*this)[name].refuse("a number");
      values.push_back({name, value.get<double>()});
    }
    return values;
  }

  [[nodiscard]] std::string text() const { return as(&Json::is_string, "a string").get<std::string>(); }

  [[nodiscard]] std::optional<double> number() const {
    if (absent()) return std::nullopt;
    return as(&Json::is_number, "a number").get<double>();
  }

  [[nodiscard]] std::uint64_t count(std::uint64_t most) const {
    const auto count = as(&Json::is_number_unsigned, "a whole number, at least 0").get<std::uint64_t>();
    if (count > most) refuse(fmt::format("at most {}", most));
    return count;
  }

 private:
  [[noreturn]] void refuse(std::string_view wanted) const {
    const std::string subject = path_.empty() ? "a result" : fmt::format("'{}'", path_);
    const std::string fault = value_ == nullptr ? "is missing" : fmt::format("must be {}", wanted);
    throw DiagnosticError(bad_result(source_, fmt::format("{} {}", subject, fault)));
  }

  [[nodiscard]] const Json& as(bool (Json::*is)() const noexcept, std::string_view wanted) const {
    if (value_ == nullptr || !(value_->*is)()) refuse(wanted);
    return *value_;
  }

  const Source& source_;
  const Json* value_;
  std::string path_;
};

}  // namespace

StoredResult read_stored_result(const Source& source) {
  SyntaxCheck check(source);
  Json::sax_parse(source.text, &check);
  const Json document = Json::parse(source.text);
  const Field root(source, &document, "");
  if (const std::string format = root["format"].text(); format != result_format) {
    throw DiagnosticError(
        bad_result(source, fmt::format("the format is '{}', but a result's is '{}'", format, result_format)));
  }
  if (root["first_stage"].absent()) {
    const std::string status =
        root["status"].absent() ? "" : fmt::format(": its status is '{}'", root["status"].text());
    throw DiagnosticError({.code = "no-point",
                           .message = "the result holds no point" + status,
                           .hint = "only a solve that found a feasible point stores one",
                           .file = source.path});
  }
  StoredResult stored{.objective = root["objective"].number(),
                      .bound = root["bound"].number(),
                      .first_stage = root["first_stage"].named_values()};
  if (const Field sample = root["sample"]; !sample.absent()) {
    stored.sample = Sample{static_cast<int>(sample["size"].count(std::numeric_limits<int>::max())),
                           sample["seed"].count(std::numeric_limits<std::uint64_t>::max())};
  }
  if (root["scenarios"].absent()) return stored;
  for (const Field& scenario : root["scenarios"].elements()) {
    stored.scenarios.push_back({scenario["name"].text(), scenario["probability"].number(),
                                scenario["objective"].number(), scenario["follower_objective"].number(),
                                scenario["second_stage"].named_values()});
  }
  return stored;
}

}  // namespace mlv
