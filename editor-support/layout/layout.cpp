#include "editor-support/layout/layout.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

#include "editor-support/layout/printer.hpp"
#include "grammar/parse.hpp"
#include "grammar/tokens.hpp"

namespace mlv {
namespace {

using layout::Step;
using Kind = Step::Kind;

bool is_collection(const SyntaxNode& node) { return node.kind == Syntax::list || node.kind == Syntax::braces; }

/// Walks the tree and the tokens side by side, and writes the steps for the printer.
class Walker {
 public:
  explicit Walker(const SyntaxTree& tree) : tree_(tree), next_(next_token(tree.text, 0)) {}

  std::vector<Step> run() {
    statements(tree_.root, Kind::line);
    take_comments(true);
    return std::move(steps_);
  }

 private:
  std::size_t add(Kind kind, std::string_view text = {}) {
    steps_.push_back({kind, text});
    return steps_.size() - 1;
  }

  /// Writes the comments before the next token, unless that is done. Returns whether an empty line stands last.
  bool take_comments(bool keeps_empty_lines = false) {
    std::string_view gap = Span{end_, next_.span.begin}.in(tree_.text);
    for (bool is_beside = end_ > 0;; is_beside = false) {
      const std::size_t hash = gap.find('#');
      const auto line_ends = std::ranges::count(gap.substr(0, hash), '\n');
      const bool is_apart = keeps_empty_lines && line_ends > 1 && !is_first_;
      if (hash == std::string_view::npos) {
        end_ = next_.span.begin;
        return is_apart;
      }
      const std::string_view comment = gap.substr(hash, gap.find('\n', hash) - hash);
      is_beside = is_beside && line_ends == 0;
      if (is_apart) add(Kind::empty_line);
      add(is_beside ? Kind::side_comment : Kind::comment, comment.substr(0, comment.find_last_not_of(" \t\f\v") + 1));
      is_first_ = is_first_ && is_beside;
      gap.remove_prefix(hash + comment.size());
    }
  }

  [[nodiscard]] bool wants_space() const {
    const std::string_view word = next_.text;
    const bool is_applied = (word == "(" || word == "[") && last_.is_name() && !is_attribute_word_;
    const bool is_tight = is_tight_ || is_applied || last_.text == ".." || last_.text == "^" || word == ".." ||
                          word == "^" || word == "," || word == ";" || word == ":" || next_.nesting() < 0;
    if (!is_tight) return true;
    // As in "1. .. 3", two tokens may read as others once they touch.
    return last_.kind == Token::Kind::number && last_.text.ends_with('.') && word == "..";
  }

  /// Writes what stands between the last token and the next, unless that is done.
  void approach() {
    take_comments();
    if (!std::exchange(is_approached_, true) && wants_space()) add(Kind::space);
  }

  void advance() {
    end_ = next_.span.end;
    next_ = next_token(tree_.text, end_);
  }

  void token() {
    approach();
    add(Kind::word, next_.text);
    last_ = next_;
    is_tight_ = next_.nesting() > 0;
    is_approached_ = is_first_ = is_attribute_word_ = false;
    advance();
  }

  void tokens_before(std::uint32_t offset) {
    while (next_.span.begin < offset) token();
  }

  /// A group, or with `wrap` a stretch that moves to the next line as a whole.
  template <class Work>
  void stretch(Kind kind, const Work& work) {
    approach();
    const std::size_t start = add(kind);
    work();
    if (kind != Kind::wrap) add(Kind::close);
    steps_[start].end = steps_.size();
  }

  void edge(Kind kind = Kind::edge) {
    approach();
    add(kind);
  }

  void skip_empty_statements() {
    while (next_.text == ";") {
      take_comments(true);
      advance();
    }
  }

  void statements(const SyntaxNode& parent, Kind separator) {
    is_first_ = true;
    for (const SyntaxNode& one : tree_.children(parent)) {
      skip_empty_statements();
      const bool is_apart = take_comments(true);
      is_tight_ = false;
      edge(is_apart ? Kind::empty_line : separator);
      statement(one);
    }
    skip_empty_statements();
  }

  void body(const SyntaxNode& block, Kind separator) {
    stretch(Kind::bracket, [&] {
      token();
      statements(block, separator);
      take_comments(true);
      if (block.child_count > 0) add(Kind::space);
      edge(Kind::last_edge);
      token();
    });
  }

  void statement(const SyntaxNode& one) {
    const SyntaxNode* const block = tree_.child(one, Syntax::body);
    stretch(Kind::bracket, [&] {
      for (const SyntaxNode& part : tree_.children(one)) {
        if (&part == block) return tokens_before(part.span.begin);
        tokens_before(part.span.begin);
        is_attribute_word_ = part.kind == Syntax::probability;
        if (part.kind == Syntax::value && !is_collection(tree_.children(part).front())) edge();
        node(part);
      }
      tokens_before(one.span.end);
    });
    if (block != nullptr) body(*block, one.kind == Syntax::scenario ? Kind::edge : Kind::line);
  }

  [[nodiscard]] bool is_plain(const SyntaxNode& item) const {
    const auto parts = tree_.children(item);
    const bool may_be = item.kind == Syntax::sign || item.kind == Syntax::pair || item.kind == Syntax::parentheses;
    return parts.empty() || (may_be && std::ranges::all_of(parts, [&](const auto& part) { return is_plain(part); }));
  }

  /// Items in brackets: on one line, or else plain ones as running text and others one to a line.
  void bracketed(std::span<const SyntaxNode> items, std::uint32_t end) {
    const bool runs = std::ranges::all_of(items, [&](const SyntaxNode& item) { return is_plain(item); });
    stretch(Kind::bracket, [&] {
      token();
      for (const SyntaxNode& item : items) {
        if (!runs || &item == items.data()) edge();
        stretch(Kind::wrap, [&] { node(item); });
        if (next_.text == ",") token();
      }
      edge(Kind::last_edge);
      tokens_before(end);
    });
  }

  /// Operands whose operators may start a line.
  void chain(const SyntaxNode& whole) {
    const auto parts = tree_.children(whole);
    stretch(Kind::chain, [&] {
      for (const SyntaxNode& part : parts) {
        if (next_.text == ",") token();
        const auto write = [&] {
          tokens_before(part.span.begin);
          node(part);
        };
        if (&part == parts.data()) {
          write();
        } else {
          stretch(Kind::wrap, write);
        }
      }
      tokens_before(whole.span.end);
    });
  }

  void node(const SyntaxNode& whole) {
    const auto parts = tree_.children(whole);
    switch (whole.kind) {
      case Syntax::parentheses:
      case Syntax::list:
      case Syntax::braces:
      case Syntax::columns: return bracketed(parts, whole.span.end);
      case Syntax::call: token(); return bracketed(parts.subspan(1), whole.span.end);
      case Syntax::index:
      case Syntax::generator:
      case Syntax::conditional: return chain(whole);
      case Syntax::sign:
      case Syntax::fallback:
        token();
        is_tight_ = whole.kind == Syntax::sign;
        is_attribute_word_ = true;
        break;
      default:
        if (whole.kind >= Syntax::product) return chain(whole);
    }
    for (const SyntaxNode& part : parts) {
      tokens_before(part.span.begin);
      node(part);
    }
    tokens_before(whole.span.end);
  }

  const SyntaxTree& tree_;
  Token last_;
  Token next_;
  std::uint32_t end_ = 0;           ///< All the text before it is written.
  bool is_tight_ = false;           ///< No space follows the last token.
  bool is_attribute_word_ = false;  ///< The last token, such as `default`, only looks like a name.
  bool is_approached_ = false;
  bool is_first_ = true;  ///< No line of the block or the file is written yet.
  std::vector<Step> steps_;
};

/// Whether two texts have the same tokens but for ';'.
bool says_the_same(std::string_view one, std::string_view other) {
  const auto after = [](std::string_view text, Token token) {
    do token = next_token(text, token.span.end);
    while (token.text == ";");
    return token;
  };
  for (Token left, right;;) {
    left = after(one, left);
    right = after(other, right);
    if (left.text != right.text) return false;
    if (left.kind == Token::Kind::end) return true;
  }
}

}  // namespace

std::optional<std::string> lay_out(const Source& source, Diagnostics& diagnostics) {
  FaultLog faults(source);
  const SyntaxTree tree = parse(source, faults);
  if (faults.failed()) {
    std::ranges::move(faults.diagnostics(), std::back_inserter(diagnostics));
    return std::nullopt;
  }
  std::string text = layout::print(Walker(tree).run());
  if (!says_the_same(source.text, text)) throw std::logic_error("the layout would change the model");
  return text;
}

}  // namespace mlv
