#include "compiler/lowering/declare.hpp"

#include <fmt/core.h>

#include "compiler/lowering/order.hpp"
#include "grammar/tokens.hpp"

namespace mlv::lowering {
namespace {

using Kind = Symbol::Kind;

class Declarer {
 public:
  Declarer(const SyntaxTree& tree, Model& model, FaultLog& reporter)
      : tree_(tree), model_(model), reporter_(reporter) {}

  Globals run() {
    for (const SyntaxNode& statement : tree_.children(tree_.root)) declare(statement, Stage::none);
    check_blocks();
    return std::move(globals_);
  }

 private:
  using Seen = std::unordered_map<std::string_view, Span>;

  [[nodiscard]] Token keyword(const SyntaxNode& statement) const {
    return next_token(tree_.text, statement.span.begin);
  }

  void declare(const SyntaxNode& statement, Stage stage) {
    switch (statement.kind) {
      case Syntax::broken: return excuse(statement, stage);
      case Syntax::set: return add_symbol(statement, Kind::set, stage);
      case Syntax::param: return add_symbol(statement, Kind::param, stage);
      case Syntax::random: return add_symbol(statement, Kind::random, stage);
      case Syntax::let: return add_symbol(statement, Kind::let, stage);
      case Syntax::risk: return add_risk(statement, stage);
      case Syntax::scenario: return add_scenario(statement);
      case Syntax::leader:
      case Syntax::follower:
      case Syntax::stage: return add_block(statement);
      case Syntax::data:
        require_outside(statement, stage);
        model_.data_statements.push_back(&statement);
        return;
      default: break;
    }
    if (stage == Stage::none) {
      if (!model_.has_gaps) {
        misplaced(statement, "outside the blocks", "put it in a block, such as 'leader { ... }' or 'stage 1 { ... }'");
      }
      excuse(statement, stage);
    } else if (statement.kind == Syntax::variable) {
      add_symbol(statement, Kind::variable, stage);
    } else if (statement.kind == Syntax::constraint) {
      model_.constraints.push_back({unique_label(statement, constraint_names_), &statement, stage});
    } else {
      add_objective(statement, stage);
    }
  }

  void misplaced(const SyntaxNode& statement, std::string_view place, std::string hint) {
    const Token word = keyword(statement);
    reporter_.error({word.span, "misplaced", fmt::format("'{}' cannot stand {}", word.text, place), std::move(hint)});
  }

  void require_outside(const SyntaxNode& statement, Stage stage) {
    if (stage != Stage::none && !in_unclosed_block_) misplaced(statement, "in a block", "move it above the block");
  }

  void excuse(const SyntaxNode& statement, Stage stage) {
    model_.has_gaps = model_.has_gaps || stage == Stage::none;
    for (Token token = keyword(statement); token.span.begin < statement.span.end;
         token = next_token(tree_.text, token.span.end)) {
      if (token.kind == Token::Kind::word) globals_.excused.insert(token.text);
    }
  }

  void report_duplicate(Span again, Span first) {
    reporter_.error({again, "duplicate-name",
                     fmt::format("'{}' is already declared on line {}", again.in(tree_.text), reporter_.line_of(first)),
                     "give one of the two another name"});
  }

  std::string_view unique_label(const SyntaxNode& statement, Seen& seen) {
    const SyntaxNode* label = tree_.child(statement, Syntax::label);
    if (label == nullptr) return {};
    const auto [first, is_new] = seen.emplace(tree_.spelling(*label), label->span);
    if (!is_new) report_duplicate(label->span, first->second);
    return first->first;
  }

  void add_symbol(const SyntaxNode& statement, Kind kind, Stage stage) {
    if (kind == Kind::set || kind == Kind::param || kind == Kind::random) {
      require_outside(statement, stage);
      stage = Stage::none;
    }
    Symbol symbol{.kind = kind, .span = keyword(statement).span, .syntax = &statement, .stage = stage};
    if (const SyntaxNode* label = tree_.child(statement, Syntax::label)) {
      symbol.name = tree_.spelling(*label);
      symbol.span = label->span;
      const auto [first, is_new] = globals_.symbols.emplace(symbol.name, model_.symbols.size());
      if (!is_new) report_duplicate(label->span, model_.symbols[first->second].span);
    }
    model_.symbols.push_back(std::move(symbol));
  }

  void add_objective(const SyntaxNode& statement, Stage stage) {
    Block& block = stage == Stage::first ? model_.first : model_.second;
    if (block.objective) {
      const int line = reporter_.line_of(model_.symbols[*block.objective].span);
      reporter_.error({keyword(statement).span, "duplicate-objective",
                       fmt::format("this block already has an objective, on line {}", line),
                       "add the two up in one objective, or remove one"});
    } else {
      block.objective = static_cast<int>(model_.symbols.size());
      block.sense = statement.kind == Syntax::minimize ? Sense::minimize : Sense::maximize;
    }
    add_symbol(statement, Kind::objective, stage);
  }

  void add_risk(const SyntaxNode& statement, Stage stage) {
    require_outside(statement, stage);
    if (model_.risk_syntax != nullptr) {
      reporter_.error(
          {keyword(statement).span, "duplicate-risk",
           fmt::format("the risk is already stated on line {}", reporter_.line_of(model_.risk_syntax->span)),
           "mix measures in one statement, as in 'risk 0.5 * expectation + 0.5 * worst_case;'"});
    } else {
      model_.risk_syntax = &statement;
    }
  }

  void add_scenario(const SyntaxNode& statement) {
    model_.scenarios.push_back(
        {unique_label(statement, scenario_names_), tree_.children(statement).front().span, &statement});
  }

  void add_block(const SyntaxNode& statement) {
    const std::string_view qualifier = tree_.spelling(tree_.children(statement).front());
    const bool is_second = statement.kind == Syntax::follower || qualifier == "2";
    Block& block = is_second ? model_.second : model_.first;
    const SyntaxNode* const other = (is_second ? model_.first : model_.second).syntax;
    const SyntaxNode* const earlier = block.syntax != nullptr ? block.syntax : other;
    const SyntaxNode& body = tree_.children(statement).back();
    if (earlier != nullptr && (earlier->kind == Syntax::stage) != (statement.kind == Syntax::stage)) {
      if (!model_.has_gaps) {
        reporter_.error({keyword(statement).span, "mixed-blocks",
                         fmt::format("'{}' and '{}' do not mix", keyword(*earlier).text, keyword(statement).text),
                         "use 'stage 1' and 'stage 2' for one decision maker, or 'leader' and 'follower' for two"});
      }
      return excuse(body, Stage::none);
    }
    if (block.syntax != nullptr) {
      reporter_.error({keyword(statement).span, "duplicate-block",
                       fmt::format("the model already has this block, on line {}", reporter_.line_of(earlier->span)),
                       "join the two blocks"});
      return excuse(body, Stage::none);
    }
    block.syntax = &statement;
    if (statement.kind == Syntax::follower) {
      model_.deciders = qualifier == "pessimistic" ? Deciders::pessimistic : Deciders::optimistic;
    }
    const std::span<const SyntaxNode> statements = tree_.children(body);
    in_unclosed_block_ = !statements.empty() && tree_.spelling(statements.back()).empty();
    for (const SyntaxNode& inner : statements) declare(inner, is_second ? Stage::second : Stage::first);
  }

  void check_blocks() {
    const Block& first = model_.first;
    const Block& second = model_.second;
    if (first.syntax == nullptr && second.syntax == nullptr && !reporter_.failed()) {
      reporter_.error({{},
                       "missing-block",
                       "the model decides nothing: it has no 'leader' or 'stage 1' block",
                       "add one, as in 'leader { var x binary; maximize x; }'"});
    } else if (first.syntax == nullptr && second.syntax != nullptr && !model_.has_gaps) {
      const std::string_view title = second.syntax->kind == Syntax::stage ? "stage 1" : "leader";
      reporter_.error({keyword(*second.syntax).span, "missing-block", fmt::format("the '{}' block is missing", title),
                       fmt::format("add '{} {{ }}', or give this block that title", title)});
    }
    if (model_.deciders == Deciders::one && first.objective && second.objective && first.sense != second.sense) {
      reporter_.error({keyword(*model_.symbols[*second.objective].syntax).span, "mixed-senses",
                       "the two stages' objectives are added up, so both must have the same sense",
                       "negate one of them and use 'minimize' in both, or 'maximize' in both"});
    }
  }

  const SyntaxTree& tree_;
  Model& model_;
  FaultLog& reporter_;
  Globals globals_;
  Seen constraint_names_;
  Seen scenario_names_;
  bool in_unclosed_block_ = false;
};

}  // namespace

bool is_visible(const Symbol& symbol, Span use) {
  const bool is_data = symbol.kind == Kind::set || symbol.kind == Kind::param || symbol.kind == Kind::random;
  return !is_data || symbol.span.begin < use.begin;
}

Globals declare(const SyntaxTree& tree, Model& model, FaultLog& reporter) {
  Globals globals = Declarer(tree, model, reporter).run();
  model.order = order_symbols(tree, model, globals, reporter);
  return globals;
}

}  // namespace mlv::lowering
