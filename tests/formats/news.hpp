#pragma once

#include <string_view>

/// A newsvendor in SMPS, with a row of every type.
namespace mlv::test {

inline constexpr std::string_view news_core = R"(NAME news
ROWS
 N cost
 L budget
 E stock
 L demand
 G shelf
COLUMNS
 order cost 3 budget 1
 order stock -1
 sold cost -5 stock 1
 sold demand 1
 left stock 1 shelf 1
RHS
 right budget 100 demand 40
 right shelf 2 cost -7
RANGES
 width shelf 10
BOUNDS
 UP bnd sold 90
ENDATA
)";

inline constexpr std::string_view news_time = R"(TIME news
PERIODS IMPLICIT
 order budget first
 sold stock second
ENDATA
)";

inline constexpr std::string_view news_explicit_time = R"(TIME news
PERIODS EXPLICIT
 first
 second
ROWS
 cost first
 budget first
 stock second
 demand second
 shelf second
COLUMNS
 order first
 sold second
 left second
ENDATA
)";

inline constexpr std::string_view news_mixed_stoch = R"(STOCH news
INDEP DISCRETE
 RHS demand 20 second 0.25
 RHS demand 60 second 0.75
BLOCKS DISCRETE MULTIPLY
 BL market second 0.5
  sold cost 2 stock 3
  UP bnd sold 0.5
 BL market second 0.5
  sold cost 4
SCENARIOS DISCRETE ADD
 SC calm 'ROOT' 0.5 second
  right shelf 1
 SC wild calm 0.5 second
  width shelf 5
ENDATA
)";

}  // namespace mlv::test
