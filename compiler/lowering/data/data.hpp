#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "compiler/lowering/compile.hpp"
#include "compiler/lowering/data/sheet.hpp"
#include "compiler/lowering/declare.hpp"
#include "compiler/lowering/evaluator.hpp"
#include "grammar/json.hpp"

namespace mlv::lowering {

/// An origin with its content, which is JSON or else a sheet. A setting is turned into JSON.
struct Document : Origin {
  std::optional<int> symbol;  ///< The one that `as` or the setting names.
  std::optional<JsonValue> json;
  std::optional<Sheet> sheet;
};

/// What one document gives one symbol: a JSON value, or columns of its sheet.
struct Supply {
  const Document* document = nullptr;
  const JsonValue* json = nullptr;
  /// For a parameter, a column for each part of its key. For a set, one or more such groups that hold its elements.
  std::vector<int> keys;
  int values = -1;          ///< A parameter's column.
  bool may_repeat = false;  ///< The sheet has more key columns than this, so equal values may recur.
  std::vector<int> users;   ///< For a set, the sheet's parameters that it indexes.
};

/// For each symbol.
using Supplies = std::vector<std::vector<Supply>>;

/// The values that come from outside a model's text: from `data` statements, --data and --set. Errors go to the log.
class Data {
 public:
  Data(const SyntaxTree& tree, Model& model, const Globals& globals, FaultLog& reporter)
      : tree_(tree), model_(model), globals_(globals), reporter_(reporter), supplies_(model.symbols.size()) {}

  /// Reads the files and settings for a declared model, and tells it how many parts its sets' elements have.
  void load(const std::string& model_path, const CompileOptions& options);
  /// Once the model is resolved, finds the columns that give its sets and parameters.
  void match_columns();
  /// Puts what is given for a symbol into its table, whose domain must be known. Throws as the evaluator does, and
  /// DiagnosticError.
  void fill(Evaluator& evaluator, int symbol);
  /// Frees all but the texts, to which tables refer.
  void release();

  [[nodiscard]] std::vector<std::string> paths() const;

 private:
  // load.cpp
  void load_statement(const SyntaxNode& statement, const std::string& model_path, const SizeLimits& limits);
  void load_option(const std::string& option, const SizeLimits& limits);
  void load_file(Source source, int rank, std::optional<int> symbol);
  void load_members(const Document& document);
  void load_setting(const std::string& setting, int rank);
  [[nodiscard]] int receiver(std::string_view name, Span place) const;
  [[nodiscard]] int arity_of(int set) const;

  // fill.cpp
  void fill_set(Evaluator& evaluator, int set);
  [[nodiscard]] bool is_replaced(const Supply& key_columns, int top_rank) const;

  const SyntaxTree& tree_;
  Model& model_;
  const Globals& globals_;
  FaultLog& reporter_;
  std::deque<Document> documents_;
  std::vector<Document*> unmatched_;  ///< The sheets, which wait for the resolved model.
  Supplies supplies_;
  std::vector<int> set_ranks_;  ///< For each set, the lowest rank that gave it elements.
  bool has_gaps_ = false;       ///< Something could not be read, so whatever the model lacks may be there.
};

/// Whether a symbol is a set, a parameter or random data that can be given values.
[[nodiscard]] bool takes_data(const Symbol& symbol);

/// The names of all such symbols.
[[nodiscard]] std::vector<std::string> data_names(const Model& model);

/// The set that an entry of an index names, if it is just a name.
[[nodiscard]] std::optional<int> set_of(const Entry& entry);

}  // namespace mlv::lowering
