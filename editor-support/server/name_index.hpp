#pragma once

#include <string_view>
#include <vector>

#include "grammar/source.hpp"
#include "grammar/syntax.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv::server {

/// A name where it is declared or bound, or a block.
struct Declaration {
  /// That of its statement; `entry` for a name that an index binds, and `columns` for a column of a set.
  Syntax kind = Syntax::param;
  std::string_view name;  ///< Of a block, its heading.
  Span label;
  Span whole;             ///< The statement, or the entry.
  Span scope;             ///< Of a bound name: where it may be used.
  int parent = -1;        ///< The block that it stands in, or the set of a column.
  bool has_value = true;  ///< Otherwise a data file gives it one, by this name.

  [[nodiscard]] bool is_block() const {
    return kind == Syntax::leader || kind == Syntax::follower || kind == Syntax::stage;
  }
  /// Whether expressions anywhere in the model may mention it.
  [[nodiscard]] bool is_global() const {
    return kind >= Syntax::set && kind <= Syntax::maximize && kind != Syntax::constraint;
  }
};

struct Occurrence {
  Span span;
  int declaration = 0;
};

/// The names of a model, which may be half typed. It refers to the text, which must outlive it.
struct NameIndex {
  std::vector<Declaration> declarations;
  std::vector<Occurrence> occurrences;  ///< Labels and uses, in the order of the text.

  /// The occurrence that touches this offset, or null.
  [[nodiscard]] const Occurrence* at(std::uint32_t offset) const;
};

/// Follows the parser's tree. Within a statement that has a syntax error, it goes by the tokens.
[[nodiscard]] NameIndex index_names(const Source& source);

}  // namespace mlv::server
