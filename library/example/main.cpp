#include <iostream>

#include <mlv/mlv.hpp>

int main() try {
  const mlv::Model model = mlv::Model::parse(R"(
    random demand ~ discrete([20, 60], [0.3, 0.7]);
    stage 1 { var order integer >= 0; maximize -3 * order; }
    stage 2 { var sold >= 0 <= demand; constraint sold <= order; maximize 5 * sold; })");
  std::atomic<bool> cancel = false;
  const auto watch = [&](const mlv::Progress& progress) { cancel = progress.gap.value_or(1) < 0.01; };
  const mlv::Result result = model.solve({.time_limit = 60, .interrupt = &cancel, .on_progress = watch});
  if (!result.objective) return 1;
  std::cout << "order " << model.value(result, "order") << ", profit " << *result.objective << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
