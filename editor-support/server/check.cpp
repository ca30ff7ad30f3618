#include "editor-support/server/check.hpp"

#include <array>
#include <csignal>
#include <system_error>

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "editor-support/server/findings.hpp"

namespace mlv::server {
namespace {

constexpr std::chrono::seconds patience{20};
constexpr int niceness = 10;

[[noreturn]] void work(const Document& document, int descriptor) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // A model may name /dev/stdin as its data, and must not eat the editor's messages.
  const int nothing = open("/dev/null", O_RDWR);
  dup2(nothing, STDIN_FILENO);
  dup2(nothing, STDOUT_FILENO);
#ifndef __SANITIZE_ADDRESS__  // The sanitizer reserves terabytes.
  constexpr rlimit memory{rlim_t{2} << 30, rlim_t{2} << 30};
  setrlimit(RLIMIT_AS, &memory);
#endif
  try {
    examine(document, [&](const Json& findings) {
      write_bytes(descriptor, framed(findings));
      setpriority(PRIO_PROCESS, 0, niceness);
    });
  } catch (const std::exception&) {
    _exit(1);
  }
  _exit(0);
}

}  // namespace

Check::Check(const Document& document) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "cannot start a check");
  process_ = fork();
  if (process_ == 0) work(document, ends[1]);
  close(ends[1]);
  descriptor_ = ends[0];
}

Check::~Check() {
  close(descriptor_);
  if (process_ <= 0) return;
  kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

bool Check::is_overdue() const { return std::chrono::steady_clock::now() - start_ > patience; }

bool Check::read(std::vector<Json>& findings) {
  const bool goes_on = read_into(descriptor_, framer_);
  while (const std::optional<std::string> content = framer_.next()) findings.push_back(Json::parse(*content));
  return goes_on;
}

}  // namespace mlv::server
