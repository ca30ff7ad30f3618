#include "grammar/parse.hpp"

#include <limits>

#include "grammar/rules.hpp"

namespace mlv {

SyntaxTree parse(const Source& source, FaultLog& reporter, const SizeLimits& limits) {
  SyntaxTree tree{.text = source.text};
  if (source.text.size() > std::numeric_limits<std::int32_t>::max()) {
    reporter.error({{}, "limit", "the model is larger than 2 GB", "write repeated parts with sets and indexes"});
    return tree;
  }
  rules::Builder builder{tree, reporter, limits.nesting};
  lexical::Input input(tree.text.data(), tree.text.data() + tree.text.size(), "");
  rules::take<rules::Model>(input, builder);
  tree.root = builder.pending.back();
  return tree;
}

}  // namespace mlv
