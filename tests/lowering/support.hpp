#pragma once

#include <string>

#include <doctest/doctest.h>

#include "compiler/lowering/compile.hpp"
#include "compiler/model/validate.hpp"

namespace mlv::testing {

inline Problem compiled(const std::string& text, const CompileOptions& options = {}) {
  Diagnostics diagnostics;
  std::optional<GeneralModel> model = compile({"test.mlv", text}, options, diagnostics);
  const std::string first = diagnostics.empty() ? "" : diagnostics.front().message;
  REQUIRE_MESSAGE(model.has_value(), first);
  CHECK_FALSE(validate(*model).has_value());
  return std::move(*model).two_stage_view();
}

/// The one error of a model that must have exactly one.
inline Diagnostic refusal(const std::string& text, const CompileOptions& options = {}) {
  Diagnostics diagnostics;
  REQUIRE_FALSE(compile({"test.mlv", text}, options, diagnostics).has_value());
  REQUIRE(diagnostics.size() == 1);
  return diagnostics.front();
}

inline std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int k = 0; k < times; ++k) all += text;
  return all;
}

}  // namespace mlv::testing
