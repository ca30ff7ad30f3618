#pragma once

#include <span>
#include <string>
#include <vector>

#include "mlv/problem.hpp"

namespace mlv {

/// For whom a player chooses among decisions that are equally good for itself.
enum class Ties : std::uint8_t { optimistic, pessimistic };

struct Player {
  std::string name;
  int objective = 0;  ///< The first player's is objective 0: the whole cost of a path.
  Ties ties = Ties::optimistic;
  bool operator==(const Player&) const = default;
};

/// What one player decides at one time. Blocks are ordered by stage, and within a stage by level. Those that agree in
/// both move at once. Stage 1 is the first block alone.
struct Block {
  std::string name;  ///< Such as "leader" or "stage 2".
  int player = 0;
  int stage = 1;
  int level = 1;
  int objective = 0;  ///< The player's, or for a later stage of the first player, that stage's part of it.
  int first_column = 0;
  int columns = 0;
  /// Its own rows mention no block that moves later. Those with the role `coupling` may, and must hold once all have
  /// moved.
  std::vector<int> rows;

  [[nodiscard]] int end_column() const { return first_column + columns; }
  [[nodiscard]] bool moves_before(const Block& other) const {
    return stage < other.stage || (stage == other.stage && level < other.level);
  }
  bool operator==(const Block&) const = default;
};

/// A node of the outcome graph, whose root is node 0. Independent and Markov stages share nodes, so the graph may be
/// far smaller than the tree that it stands for.
struct OutcomeNode {
  struct Arc {
    int node = 0;
    double probability = 1;
    bool operator==(const Arc&) const = default;
  };
  int stage = 1;
  std::vector<Arc> successors;  ///< Nodes of the next stage, in the order of their numbers.
  bool operator==(const OutcomeNode&) const = default;
};

/// The objective that a change of a cost or a constant is to. After the first two, its `row` says which.
[[nodiscard]] int objective_of(const Change& change);

/// Decisions in any number of stages and levels: what every reader produces, and what is validated, verified and shown.
/// It keeps its numbers in the form of its two-stage view, so that view costs no copy.
class GeneralModel {
 public:
  /// What becomes known at a node, as changes to the core.
  struct Outcome {
    std::string name;
    std::vector<Change> changes;
    OutcomeNode node;
  };
  struct Parts {
    std::string source;
    std::vector<Player> players;
    std::vector<Block> blocks;
    std::vector<Variable> variables;  ///< Block by block.
    std::vector<Row> rows;
    std::vector<Objective> objectives;
    std::vector<OutcomeNode::Arc> first_outcomes;  ///< The root's successors.
    std::vector<Outcome> outcomes;                 ///< Node 1 and those after it.
    Risk risk;                                     ///< Nested: it applies at each node.
    std::optional<Sample> sample;
    std::vector<Definition> definitions;
    std::vector<std::string> data_files;
  };

  GeneralModel() : GeneralModel(Problem()) {}
  // These take anything. validate.hpp says whether the result is a model.
  explicit GeneralModel(Parts parts);
  explicit GeneralModel(Problem problem);

  [[nodiscard]] const std::string& source() const { return core_.source; }
  [[nodiscard]] std::span<const Player> players() const { return players_; }
  [[nodiscard]] std::span<const Block> blocks() const { return blocks_; }
  [[nodiscard]] std::span<const OutcomeNode> nodes() const { return nodes_; }
  [[nodiscard]] std::span<const Variable> variables() const { return core_.variables; }
  [[nodiscard]] std::span<const Variable> variables(const Block& block) const {
    return variables().subspan(block.first_column, block.columns);
  }
  [[nodiscard]] std::span<const Row> rows() const { return core_.rows; }
  [[nodiscard]] std::span<const Definition> definitions() const { return core_.definitions; }
  [[nodiscard]] const Risk& risk() const { return core_.risk; }
  [[nodiscard]] const std::optional<Sample>& sample() const { return core_.sample; }
  [[nodiscard]] std::span<const std::string> data_files() const { return core_.data_files; }

  [[nodiscard]] int size() const { return core_.size(); }
  [[nodiscard]] int stages() const { return blocks_.back().stage; }
  [[nodiscard]] int block_of(int column) const;
  /// At least two. Those that a model does not state are 0.
  [[nodiscard]] int objectives() const { return 2 + static_cast<int>(further_objectives_.size()); }
  [[nodiscard]] const Objective& objective(int index) const;
  // Of any node but the root.
  [[nodiscard]] const std::string& name(int node) const { return core_.scenarios[node - 1].name; }
  [[nodiscard]] std::span<const Change> changes(int node) const { return core_.scenarios[node - 1].changes; }

  /// Two blocks, with one draw between them. The second may be empty.
  [[nodiscard]] bool is_two_stage() const { return blocks_.size() == 2 && stages() == 2 && objectives() == 2; }
  /// What today's algorithms take. Throws DiagnosticError, with a code that starts with "unsupported", unless the
  /// model is two-stage.
  [[nodiscard]] const Problem& two_stage_view() const&;
  [[nodiscard]] Problem two_stage_view() &&;

  /// Gives every follower this tie rule.
  void set_ties(Ties ties);

  bool operator==(const GeneralModel&) const = default;

 private:
  void require_two_stages() const;
  void note_deciders();

  Problem core_;  ///< Its scenarios are the nodes after the root.
  std::vector<Objective> further_objectives_;
  std::vector<Player> players_;
  std::vector<Block> blocks_;
  std::vector<OutcomeNode> nodes_;
};

/// The class that `mlv check` reports: that of the two-stage view, or else "multistage" or "multilevel".
[[nodiscard]] std::string class_of(const GeneralModel& model);

/// The rows for which results give prices. Only a two-stage model has any.
[[nodiscard]] std::vector<int> priced_rows(const GeneralModel& model);

}  // namespace mlv
