#include "compiler/problem/helpers.hpp"
#include "compiler/problem/structure.hpp"
#include "tests/lowering/support.hpp"

namespace mlv::testing {
namespace {

bool helpers_hold(const Problem& problem, const std::vector<double>& values) {
  for (const Row& row : problem.rows) {
    const double activity = dot(row.terms, values);
    if (row.helper && (activity < row.lower || activity > row.upper)) return false;
  }
  for (int column = 0; column < problem.size(); ++column) {
    const Variable& variable = problem.variables[column];
    if (values[column] < variable.lower || values[column] > variable.upper) return false;
  }
  return true;
}

TEST_CASE("helpers can take the values of their definitions, and no others") {
  const Problem problem = compiled(R"(
    leader { var on binary; var k integer >= -2.5 <= 3; minimize (2 + k) * (y - 3 * on) * on + k * k + k * y; }
    follower { var y >= -1.5 <= 4; })");
  for (const double on : {0, 1}) {
    for (const double k : {-2, -1, 0, 1, 2, 3}) {
      for (const double y : {-1.5, 0.0, 0.25, 4.0}) {
        Point point{{on, k}, {{y}}};
        point.first_stage.resize(problem.first_stage_size);
        point.second_stage[0].resize(problem.second_stage_size());
        fill_helpers(problem, point);
        std::vector<double> values = point.first_stage;
        values.insert(values.end(), point.second_stage[0].begin(), point.second_stage[0].end());
        REQUIRE(helpers_hold(problem, values));
        CHECK(dot(problem.leader.terms, values) + problem.leader.constant ==
              (2 + k) * (y - 3 * on) * on + k * k + k * y);
        for (const Definition& helper : problem.definitions) {
          for (const double shift : {-0.125, 0.125}) {
            std::vector<double> moved = values;
            moved[helper.column] += shift;
            CHECK_FALSE(helpers_hold(problem, moved));
          }
        }
      }
    }
  }
}

TEST_CASE("a product has one helper however often it is written, and none where nothing uses it") {
  const Problem problem = compiled(R"(
    let idle = z * y;
    leader { var x binary; var z binary; var one integer >= 1 <= 1; minimize x * y + 0 * z * y + x * x + one * y; }
    follower { var y >= 0 <= 5; constraint y * x <= 3; })");
  CHECK(problem.definitions == std::vector<Definition>{{Definition::Kind::product, 4, 0, 3}});
  CHECK(problem.leader.terms == std::vector<Term>{{0, 1}, {3, 1}, {4, 1}});
}

TEST_CASE("the declared structure is that of the text") {
  const Structure structure = declared_structure(compiled(R"(
    leader { var k integer >= 0 <= 9; var a binary; var b binary; constraint a * k <= 4; minimize b * y; }
    follower { var y >= 0 <= 5; constraint k * y <= 3; maximize a * y; })"));
  CHECK(structure.first_stage_variables == 3);
  CHECK(structure.first_stage_integers == 3);
  CHECK(structure.second_stage_variables == 1);
  CHECK(structure.first_stage_rows == 1);
  CHECK(structure.second_stage_rows == 1);
  CHECK(structure.coupling_rows == 0);
  CHECK(structure.nonzeros == 2);
  CHECK(structure.linking_variables == std::vector{0, 1});
}

TEST_CASE("every sample has the same variables") {
  const std::string model = R"(
    random works ~ bernoulli(0.5);
    leader { var hit binary; } follower { var y >= 0 <= 1; minimize (1 + works * hit) * y; })";
  for (std::uint64_t seed = 0; seed < 8; ++seed) CHECK(compiled(model, {.samples = 1, .seed = seed}).size() == 3);
}

}  // namespace
}  // namespace mlv::testing
