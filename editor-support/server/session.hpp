#pragma once

#include <functional>
#include <map>

#include "editor-support/server/document.hpp"

namespace mlv::server {

/// One editor's conversation with the server, apart from its input and output.
class Session {
 public:
  struct Hooks {
    std::function<void(const Json& message)> send;
    /// Gives a document's check a moment to report, for an answer that is better with its findings.
    std::function<void(const std::string& uri)> await_findings;
  };

  explicit Session(Hooks hooks) : hooks_(std::move(hooks)) {}

  /// Takes any bytes as one message. A fault in it is answered, or passed over where it asks for no answer.
  void receive(std::string_view content);

  /// A document that has changed since it was last given out here, or null.
  [[nodiscard]] const Document* take_unchecked();
  /// Whether the text that was last given out is still the open one.
  [[nodiscard]] bool is_current(const std::string& uri) const;
  /// Publishes what `examine` reported of a current text.
  void publish(const std::string& uri, Json findings);
  /// Says that the check of a current text is over, be it finished or not.
  void end_check(const std::string& uri);

  /// Set once the editor has said "exit".
  [[nodiscard]] std::optional<int> exit_code() const { return exit_code_; }

 private:
  struct Open {
    Open(std::string uri, std::string text) : document(std::move(uri), std::move(text)) {}
    Document document;
    Json version;
    Json findings;
    bool is_unchecked = true;
  };

  [[nodiscard]] Json answer(const std::string& method, const Json& parameters);
  void take_note(const std::string& method, const Json& parameters);
  void notify(const char* method, Json parameters) const;

  Hooks hooks_;
  std::map<std::string, Open> open_;
  bool is_initialized_ = false;
  bool is_shut_down_ = false;
  std::optional<int> exit_code_;
};

}  // namespace mlv::server
