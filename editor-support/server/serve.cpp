#include "editor-support/server/serve.hpp"

#include <csignal>

#include <poll.h>
#include <unistd.h>

#include "editor-support/server/check.hpp"
#include "editor-support/server/session.hpp"

namespace mlv::server {
namespace {

constexpr int tick_milliseconds = 1000;
constexpr int moment_milliseconds = 300;

class Server {
 public:
  int run() {
    while (is_heard_) {
      start_checks();
      std::vector<pollfd> watched{{STDIN_FILENO, POLLIN, 0}};
      for (const auto& [uri, check] : checks_) watched.push_back({check.descriptor(), POLLIN, 0});
      poll(watched.data(), watched.size(), checks_.empty() ? -1 : tick_milliseconds);
      auto news = watched.begin();
      for (auto check = checks_.begin(); check != checks_.end();) check = attend(check, (++news)->revents != 0);
      if (watched.front().revents == 0) continue;
      const bool goes_on = read_into(STDIN_FILENO, input_);
      while (const std::optional<std::string> content = input_.next()) {
        session_.receive(*content);
        if (session_.exit_code()) return *session_.exit_code();
      }
      if (!goes_on) break;
    }
    return 1;
  }

 private:
  using Checks = std::map<std::string, Check>;

  void start_checks() {
    std::erase_if(checks_, [&](const auto& entry) { return !session_.is_current(entry.first); });
    while (const Document* const document = session_.take_unchecked()) {
      try {
        checks_.try_emplace(document->uri(), *document);
      } catch (const std::system_error&) {
        session_.end_check(document->uri());
      }
    }
  }

  /// Passes a check's news on, and drops it where it is over. Returns the next one.
  Checks::iterator attend(Checks::iterator entry, bool has_news) {
    auto& [uri, check] = *entry;
    std::vector<Json> findings;
    const bool goes_on = (!has_news || check.read(findings)) && !check.is_overdue();
    for (Json& some : findings) session_.publish(uri, std::move(some));
    if (goes_on) return std::next(entry);
    session_.end_check(uri);
    return checks_.erase(entry);
  }

  void await_findings(const std::string& uri) {
    start_checks();
    for (int wait = moment_milliseconds; checks_.contains(uri); wait = 1) {
      pollfd watched{checks_.at(uri).descriptor(), POLLIN, 0};
      if (poll(&watched, 1, wait) <= 0) return;
      attend(checks_.find(uri), true);
    }
  }

  Framer input_;
  Checks checks_;
  bool is_heard_ = true;
  Session session_{{[this](const Json& message) { is_heard_ &= write_bytes(STDOUT_FILENO, framed(message)); },
                    [this](const std::string& uri) { await_findings(uri); }}};
};

}  // namespace

int serve() {
  std::signal(SIGPIPE, SIG_IGN);
  return Server().run();
}

}  // namespace mlv::server
