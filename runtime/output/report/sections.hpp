#pragma once

#include "runtime/output/report/report.hpp"

// The parts of a result's page, in their order. Each is empty where the result has nothing for it.

namespace mlv::report {

struct Verdict {
  std::string headline;  ///< Plain text.
  std::string html;
};

[[nodiscard]] Verdict verdict_of(const Report& report);
[[nodiscard]] std::string diagnostics_section(const Report& report);
[[nodiscard]] std::string decision_sections(const Report& report);
[[nodiscard]] std::string scenarios_section(const Report& report);
[[nodiscard]] std::string search_section(const Report& report);
[[nodiscard]] std::string sampling_section(const Report& report);
[[nodiscard]] std::string information_section(const Report& report);

}  // namespace mlv::report
