#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

namespace mlv::server {

using Json = nlohmann::json;

/// Cuts a stream of bytes into the protocol's messages. After anything that is no message, it picks up at the next
/// "Content-Length".
class Framer {
 public:
  void feed(std::string_view bytes) { buffer_ += bytes; }
  /// The next whole message's content, if there is one.
  [[nodiscard]] std::optional<std::string> next();

 private:
  std::string buffer_;
  std::size_t start_ = 0;  ///< What lies before it is used up.
};

/// A message with its header.
[[nodiscard]] std::string framed(const Json& message);

/// Returns false where the reader has gone.
bool write_bytes(int descriptor, std::string_view bytes);

/// Gives the framer what can be read at once. Returns false at the end of the stream.
bool read_into(int descriptor, Framer& framer);

}  // namespace mlv::server
