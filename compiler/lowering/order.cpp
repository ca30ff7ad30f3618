#include "compiler/lowering/order.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace mlv::lowering {
namespace {

struct Need {
  int symbol = 0;
  Span use;
};

struct Visit {
  int symbol = 0;
  std::vector<Need> needs;
  std::size_t next = 0;
};

class Sorter {
 public:
  Sorter(const SyntaxTree& tree, const Model& model, const Globals& globals, FaultLog& reporter)
      : tree_(tree), model_(model), globals_(globals), reporter_(reporter), states_(model.symbols.size()) {}

  std::vector<int> run() {
    std::vector<int> order;
    for (int root = 0; root < static_cast<int>(states_.size()); ++root) {
      if (states_[root] == State::unseen) enter(root);
      while (!path_.empty()) {
        Visit& visit = path_.back();
        if (visit.next == visit.needs.size()) {
          states_[visit.symbol] = State::done;
          order.push_back(visit.symbol);
          path_.pop_back();
          continue;
        }
        const Need need = visit.needs[visit.next++];
        if (states_[need.symbol] == State::unseen) {
          enter(need.symbol);
        } else if (states_[need.symbol] == State::on_path) {
          report_cycle(need);
        }
      }
    }
    return order;
  }

 private:
  enum class State : std::uint8_t { unseen, on_path, reported, done };

  void enter(int id) {
    const Symbol& symbol = model_.symbols[id];
    // Nothing needs a variable's bounds, so they are resolved last.
    const SyntaxNode* node =
        symbol.kind == Symbol::Kind::variable ? tree_.child(*symbol.syntax, Syntax::index) : symbol.syntax;
    states_[id] = State::on_path;
    path_.push_back({id});
    if (node != nullptr) collect(*node, path_.back().needs);
  }

  void collect(const SyntaxNode& node, std::vector<Need>& needs) const {
    if (node.kind == Syntax::name) {
      const auto found = globals_.symbols.find(tree_.spelling(node));
      if (found != globals_.symbols.end() && states_[found->second] != State::done &&
          is_visible(model_.symbols[found->second], node.span)) {
        needs.push_back({found->second, node.span});
      }
    }
    for (const SyntaxNode& child : tree_.children(node).subspan(node.kind == Syntax::call ? 1 : 0))
      collect(child, needs);
  }

  void report_cycle(const Need& need) {
    states_[need.symbol] = State::reported;
    if (reporter_.full()) return;
    const std::string_view name = model_.symbols[need.symbol].name;
    std::string cycle;
    for (auto visit = std::ranges::find(path_, need.symbol, &Visit::symbol); visit != path_.end(); ++visit) {
      cycle += fmt::format("{} -> ", model_.symbols[visit->symbol].name);
    }
    reporter_.error({need.use, "circular", fmt::format("'{}' depends on itself: {}{}", name, excerpt(cycle), name),
                     "define it without itself: use a sum over earlier entries, or a variable and a constraint"});
  }

  const SyntaxTree& tree_;
  const Model& model_;
  const Globals& globals_;
  FaultLog& reporter_;
  std::vector<State> states_;
  std::vector<Visit> path_;
};

}  // namespace

std::vector<int> order_symbols(const SyntaxTree& tree, const Model& model, const Globals& globals, FaultLog& reporter) {
  return Sorter(tree, model, globals, reporter).run();
}

}  // namespace mlv::lowering
