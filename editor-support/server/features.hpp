#pragma once

#include "editor-support/server/document.hpp"

/// The answers to the protocol's requests. Each takes the request's parameters, and is null where there is none.
namespace mlv::server {

/// Refuses a request with one of the protocol's error codes.
struct Refusal {
  int code = -32803;  ///< "Request failed".
  std::string message;
};

struct Request {
  const Document& document;
  const Json& parameters;
  const Json& findings;  ///< What `examine` last reported of this text, or null.
  std::string warning;   ///< For the user, beside the answer.

  [[nodiscard]] std::uint32_t offset() const { return document.offset_of(parameters.at("position")); }
};

// navigation.cpp
[[nodiscard]] Json definition(Request& request);
[[nodiscard]] Json references(Request& request);
[[nodiscard]] Json highlights(Request& request);
[[nodiscard]] Json outline(Request& request);

// hints.cpp
[[nodiscard]] Json hover(Request& request);
[[nodiscard]] Json completion(Request& request);

// edits.cpp
[[nodiscard]] Json prepare_rename(Request& request);
[[nodiscard]] Json rename(Request& request);
[[nodiscard]] Json quick_fixes(Request& request);
[[nodiscard]] Json formatting(Request& request);

/// How a kind of declaration shows in the editor.
struct Look {
  std::string_view noun;
  int symbol_kind = 0;
  int completion_kind = 0;
};

[[nodiscard]] Look look_of(Syntax kind);

}  // namespace mlv::server
