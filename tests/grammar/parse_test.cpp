#include "grammar/parse.hpp"

#include <random>

#include <doctest/doctest.h>

#include "grammar/suggest.hpp"
#include "grammar/tokens.hpp"

namespace mlv {
namespace {

/// An expression with its nodes of several children in angle brackets.
std::string shape(const SyntaxTree& tree, const SyntaxNode& node) {
  if (node.child_count == 0) return std::string(tree.spelling(node));
  std::string text;
  for (const SyntaxNode& child : tree.children(node)) text += (text.empty() ? "" : " ") + shape(tree, child);
  return node.child_count == 1 ? text : "<" + text + ">";
}

std::string shape_of(const std::string& expression) {
  const Source source{"test.mlv", "risk " + expression + ";"};
  FaultLog reporter(source);
  const SyntaxTree tree = parse(source, reporter);
  REQUIRE_FALSE(reporter.failed());
  return shape(tree, tree.root);
}

void check_spans(const SyntaxTree& tree, const SyntaxNode& node) {
  std::uint32_t end = node.span.begin;
  for (const SyntaxNode& child : tree.children(node)) {
    REQUIRE((end <= child.span.begin && child.span.begin <= child.span.end && child.span.end <= node.span.end));
    end = child.span.end;
    check_spans(tree, child);
  }
}

TEST_CASE("operators group by precedence, and chains stay flat") {
  CHECK(shape_of("a + b * c - d / e / f") == "<a <b c> <d e f>>");
  CHECK(shape_of("a ^ b ^ c") == "<a <b c>>");
  CHECK(shape_of("a or b and not c in d") == "<a <b <c d>>>");
  CHECK(shape_of("a union b inter 1..n - 1 diff c") == "<a <b <1 <n 1>>> c>");
  CHECK(shape_of("if a then b else c + d <= e") == "<<a b <c d>> e>");
  CHECK(shape_of("information + notes") == "<information notes>");
}

TEST_CASE("spans leave out blanks and comments, and a broken statement keeps its neighbours") {
  const Source source{"test.mlv", "  param a = 1 ; # one\nparam b = * 2;\nset C = 1..2;  "};
  FaultLog reporter(source);
  const SyntaxTree tree = parse(source, reporter);
  const std::span<const SyntaxNode> statements = tree.children(tree.root);
  REQUIRE(statements.size() == 3);
  CHECK(tree.spelling(statements[0]) == "param a = 1 ;");
  CHECK(tree.spelling(*tree.child(statements[0], Syntax::value)) == "1");
  CHECK(statements[1].kind == Syntax::broken);
  CHECK(tree.spelling(statements[1]) == "param b = * 2;");
  CHECK(statements[2].kind == Syntax::set);
}

TEST_CASE("any run of tokens gives a tree with nested, ordered spans") {
  const std::vector<std::string> pieces{"leader", "scenario", "var", "constraint", "param", "x",  "1", "{",  "}",
                                        "(",      ")",        "[",   "]",          ";",     ":",  "=", "<=", "+",
                                        ",",      "\"",       "if",  "for",        "in",    "\n", "#", "≤",  "\xFF"};
  std::mt19937 random(3);
  for (int round = 0; round < 3000; ++round) {
    Source source;
    for (int k = round % 30; k > 0; --k) source.text += pieces[random() % pieces.size()] + " ";
    INFO(source.text);
    FaultLog reporter(source);
    const SyntaxTree tree = parse(source, reporter);
    check_spans(tree, tree.root);
  }
}

TEST_CASE("strings lose their quotes and escapes") {
  CHECK(string_value(R"("a\"b\\c\d")") == R"(a"b\c\d)");
  CHECK(string_value("“é”") == "é");
  CHECK(string_value("''").empty());
}

TEST_CASE("a suggestion is near, or there is none") {
  const std::vector<std::string> names{"height", "weight", "x", "cost"};
  CHECK(closest("wieght", names) == "weight");
  CHECK(closest("COST", names) == "cost");
  CHECK_FALSE(closest("y", names).has_value());
  CHECK_FALSE(closest("profit", names).has_value());
}

}  // namespace
}  // namespace mlv
