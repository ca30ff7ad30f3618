#pragma once

#include <ostream>
#include <string_view>

#include "runtime/engine/highs/highs.hpp"
#include "tests/support/seeds.hpp"

namespace mlv::testing {

/// A seed for a random problem, and the engine that is to solve it.
struct Trial {
  int seed = 0;
  Engine engine = Engine::automatic;

  [[nodiscard]] Stop stop() const { return {infinity, nullptr, engine}; }
};

inline std::string_view name_of(Engine engine) {
  return engine == Engine::dense   ? "dense"
         : engine == Engine::coin  ? "coin"
         : engine == Engine::highs ? "highs"
                                   : "auto";
}

inline std::ostream& operator<<(std::ostream& out, const Trial& trial) {
  return out << "seed " << trial.seed << " under " << name_of(trial.engine);
}

/// Each of the `seeds` under the automatic choice, or under the engine that MLV_ENGINE names, and the first tenth of
/// them under the others that the build has.
inline std::vector<Trial> trials(int count, std::initializer_list<int> once_failed = {}) {
  constexpr int share = 10;
  const char* const favoured = std::getenv("MLV_ENGINE");
  const std::vector<int> all = seeds(count, once_failed);
  std::vector<Trial> list;
  for (const Engine engine : {Engine::automatic, Engine::dense, Engine::coin, Engine::highs}) {
    if (engine == Engine::highs && !has_highs()) continue;
    const bool takes_all = name_of(engine) == (favoured == nullptr ? "auto" : favoured);
    const std::size_t taken = takes_all ? all.size() : (all.size() + share - 1) / share;
    for (std::size_t k = 0; k < taken; ++k) list.push_back({all[k], engine});
  }
  return list;
}

}  // namespace mlv::testing
