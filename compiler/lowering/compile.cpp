#include "compiler/lowering/compile.hpp"

#include <algorithm>
#include <iterator>

#include "compiler/lowering/build.hpp"
#include "compiler/lowering/resolver.hpp"
#include "grammar/parse.hpp"

namespace mlv {

std::optional<GeneralModel> compile(const Source& source, const CompileOptions& options, Diagnostics& diagnostics) {
  FaultLog reporter(source);
  const SyntaxTree tree = parse(source, reporter, options.limits);
  lowering::Model model{.text = source.text, .limits = options.limits};
  const lowering::Globals globals = lowering::declare(tree, model, reporter);
  lowering::Data data(tree, model, globals, reporter);
  data.load(source.path, options);
  lowering::resolve(tree, model, globals, reporter);
  if (options.warns_of_unused && !reporter.failed()) lowering::warn_of_unused(model, reporter);
  data.match_columns();
  Problem problem = lowering::build(model, data, options, reporter);
  std::ranges::move(reporter.diagnostics(), std::back_inserter(diagnostics));
  if (reporter.failed()) return std::nullopt;
  problem.source = source.path;
  problem.data_files = data.paths();
  return GeneralModel(std::move(problem));
}

}  // namespace mlv
