#include "runtime/search/tree.hpp"

#include "runtime/search/worker.hpp"

namespace mlv {

Conclusion search_tree(const Relaxation& relaxation, const PluginFactory& make_plugin, Run& run) {
  Frontier frontier(run, 1);
  frontier.push({.bound = run.bound()});
  const std::unique_ptr<Plugin> plugin = make_plugin();
  return Worker(0, relaxation, *plugin, frontier, run).work() ? Conclusion::unbounded : Conclusion::searched;
}

}  // namespace mlv
