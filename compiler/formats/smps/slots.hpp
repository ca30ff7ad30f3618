#pragma once

#include <unordered_map>

#include "compiler/formats/mps/cards.hpp"
#include "compiler/formats/smps/core.hpp"
#include "compiler/formats/smps/randomness.hpp"

namespace mlv::smps {

/// Numbers the places that the cards of a STOCH file name.
class SlotTable {
 public:
  SlotTable(const Core& core, Reporter& reporter) : core_(core), reporter_(reporter) {}

  /// Whether the card starts with one of these codes, and not with a column that is spelled like it.
  [[nodiscard]] bool has_code(const Card& card, std::initializer_list<std::string_view> codes) const;
  [[nodiscard]] bool is_bound(const Card& card) const;

  /// The slot at a row and a column or set. Empty, with a warning, for an N row that is not the objective.
  [[nodiscard]] std::optional<int> slot_at(std::string_view column, std::string_view row);

  /// The slots that a type of bound sets: two for FX.
  [[nodiscard]] std::vector<int> bound_slots(std::string_view type, std::string_view column);

  /// Fails where the word is no number, or none that the slot can take in that way.
  [[nodiscard]] Entry entry(int slot, Operation operation, std::string_view word) const;

  [[nodiscard]] int size() const { return static_cast<int>(slots_.size()); }
  [[nodiscard]] std::vector<Slot> take_slots() { return std::move(slots_); }

 private:
  struct Hash {
    std::size_t operator()(const Place& place) const;
  };

  [[nodiscard]] Place::Kind kind_of_set(std::string_view name) const;
  [[nodiscard]] double core_value(const Place& place) const;
  int number(const Place& place, std::string_view mention);

  const Core& core_;
  Reporter& reporter_;
  std::vector<Slot> slots_;
  std::unordered_map<Place, int, Hash> numbers_;
};

}  // namespace mlv::smps
