#include "compiler/lowering/compile.hpp"

#include <algorithm>
#include <iterator>

#include "compiler/lowering/build.hpp"
#include "compiler/lowering/resolver.hpp"
#include "grammar/parse.hpp"

namespace mlv {

std::optional<Problem> compile(const Source& source, const CompileOptions& options, Diagnostics& diagnostics) {
  FaultLog reporter(source);
  const SyntaxTree tree = parse(source, reporter);
  lowering::Model model{.text = source.text};
  const lowering::Globals globals = lowering::declare(tree, model, reporter);
  lowering::resolve(tree, model, globals, reporter);
  Problem problem = lowering::build(model, options, reporter);
  std::ranges::move(reporter.diagnostics(), std::back_inserter(diagnostics));
  if (reporter.failed()) return std::nullopt;
  problem.source = source.path;
  return problem;
}

}  // namespace mlv
