#pragma once

#include <span>
#include <string>

#include "compiler/model/general_model.hpp"
#include "runtime/analysis/study.hpp"
#include "runtime/output/text.hpp"

// What the commands print for people. Diagnostics are no part of it.

namespace mlv {

/// A solve or an evaluation: the verdict, then the decisions that are not zero.
[[nodiscard]] std::string summary_text(const GeneralModel& model, const Result& result, const TextStyle& style);

/// A stored result that has passed verification: what that shows, and what it does not.
[[nodiscard]] std::string verification_text(const GeneralModel& model, const Result& result, const TextStyle& style);

/// A valid model: its class, its sizes, and the algorithms that apply.
[[nodiscard]] std::string check_text(const GeneralModel& model, std::span<const std::string> algorithms,
                                     const TextStyle& style);

/// One line, without its ending.
[[nodiscard]] std::string progress_text(const Progress& progress);
[[nodiscard]] std::string progress_text(double seconds, const Tally& tally);

}  // namespace mlv
