#pragma once

#include <chrono>

#include <sys/types.h>

#include "editor-support/server/document.hpp"

namespace mlv::server {

/// Examines a document in a process of its own. The next keystroke can then end it at once, and whatever the model
/// does to its time and memory, the server goes on answering.
class Check {
 public:
  explicit Check(const Document& document);
  Check(const Check&) = delete;
  Check& operator=(const Check&) = delete;
  ~Check();

  /// Becomes readable when there is news.
  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] bool is_overdue() const;

  /// Takes in the findings that have come. Returns false where the process has ended.
  bool read(std::vector<Json>& findings);

 private:
  pid_t process_ = -1;
  int descriptor_ = -1;
  Framer framer_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace mlv::server
