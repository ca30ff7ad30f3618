#pragma once

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

/// Names and data as the language spells them.
namespace mlv::language {

/// The subscripts of one entry, each as a literal.
using Subscripts = std::vector<std::string>;

/// A result name in its parts. One that no declaration can give is its own base, with no subscripts.
struct ParsedName {
  std::string base;
  Subscripts subscripts;
};

[[nodiscard]] ParsedName parse_name(std::string_view name);

/// Such as `flow["s", 1]`, or the name alone.
[[nodiscard]] std::string subscripted(std::string_view name, const Subscripts& subscripts);

/// Exact, and `infinity` where it is infinite.
[[nodiscard]] std::string literal(double number);

/// Hands out the names of one scope, each once.
class Scope {
 public:
  /// Keeps a name for `claim`, so that no respelled name takes it first.
  void set_aside(const std::string& name) { set_aside_.insert(name); }

  /// The name itself where the language allows it and it is free; else as `invent`.
  [[nodiscard]] std::string claim(const std::string& name);

  /// A free name that looks like the text: `flow_s_a` for "flow[s,a]", and then `flow_s_a_2`.
  [[nodiscard]] std::string invent(std::string_view text);

 private:
  std::unordered_set<std::string> set_aside_;
  std::unordered_map<std::string, int> taken_;  ///< Each with the last number that was put after it.
};

/// Adds an item to a statement that may run over several lines, after a blank or on a new line.
void append_wrapped(std::string& text, std::string_view item);

/// The entries of a declaration, as sets.
struct Domain {
  struct Part {
    std::string set;
    std::size_t arity = 1;
  };
  std::vector<Part> parts;  ///< The entries are their product.

  /// Such as "[1..3, Set1]"; empty for a single value.
  [[nodiscard]] std::string index() const;

  /// Such as "[i in 1..3, (j, k) in Set1]".
  [[nodiscard]] std::string index(const Subscripts& bound_names) const;
};

/// Declares the sets and the data of a model, and each set just once.
class DataWriter {
 public:
  explicit DataWriter(Scope& scope) : scope_(scope) {}

  /// The domain with just these entries, in this order. They differ, and have as many subscripts each.
  [[nodiscard]] Domain domain_of(std::span<const Subscripts> entries);

  /// Declares a `param` or a `random` with a value for each entry, and returns its name.
  [[nodiscard]] std::string declare(std::string_view keyword, std::string_view wanted_name, const Domain& domain,
                                    std::span<const Subscripts> entries, std::span<const double> values);

  /// That many names for an index to bind.
  [[nodiscard]] Subscripts bound_names(std::size_t count);

  [[nodiscard]] const std::string& sets() const { return sets_; }
  [[nodiscard]] const std::string& data() const { return data_; }

 private:
  [[nodiscard]] std::string set_of(std::span<const std::string> elements);

  Scope& scope_;
  std::unordered_map<std::string, std::string> set_names_;  ///< By their elements.
  Subscripts bound_names_;
  std::string sets_;
  std::string data_;
};

}  // namespace mlv::language
