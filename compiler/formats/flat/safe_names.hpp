#pragma once

#include <span>
#include <string>

namespace mlv {

/// The formats that state a model as one matrix.
enum class FlatFormat { mps, lp, mibs, smps };

/// Respells the names so that every common reader of the format takes them, and no two are the same. A name that is
/// safe as it stands keeps its spelling, unless an earlier one has it. None may be empty.
void make_names_safe(std::span<std::string* const> names, FlatFormat format);

}  // namespace mlv
