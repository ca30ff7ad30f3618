#include "editor-support/server/framing.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <charconv>
#include <utility>

#include <fmt/core.h>
#include <unistd.h>

namespace mlv::server {
namespace {

constexpr std::string_view length_field = "content-length:";
constexpr std::size_t longest_header = 1024;
constexpr std::size_t longest_message = std::size_t{1} << 30;

std::size_t find_length_field(std::string_view text) {
  const auto same = [](unsigned char byte, char letter) { return std::tolower(byte) == letter; };
  const auto* const found = std::search(text.begin(), text.end(), length_field.begin(), length_field.end(), same);
  return found == text.end() ? std::string_view::npos : found - text.begin();
}

/// The place after the first empty line.
std::size_t find_content(std::string_view header) {
  const std::size_t strict = header.find("\n\r\n");
  const std::size_t loose = header.find("\n\n");
  return strict < loose ? strict + 3 : loose == std::string_view::npos ? loose : loose + 2;
}

}  // namespace

std::optional<std::string> Framer::next() {
  while (true) {
    std::string_view rest = std::string_view(buffer_).substr(start_);
    const std::size_t field = find_length_field(rest);
    if (field == std::string_view::npos) {
      start_ += rest.size() - std::min(rest.size(), length_field.size());
      break;
    }
    start_ += field;
    rest.remove_prefix(field + length_field.size());
    const std::string_view header = rest.substr(0, longest_header);
    const std::size_t content = find_content(header);
    if (content == std::string_view::npos && header.size() < longest_header) break;
    const std::string_view digits = header.substr(std::min(header.find_first_not_of(" \t"), header.size()));
    std::size_t length = 0;
    const bool is_number = std::from_chars(digits.begin(), digits.end(), length).ec == std::errc();
    if (content == std::string_view::npos || !is_number || length > longest_message ||
        find_length_field(header.substr(0, content)) != std::string_view::npos) {
      start_ += length_field.size();
      continue;
    }
    if (rest.size() - content < length) break;
    start_ += length_field.size() + content + length;
    return std::string(rest.substr(content, length));
  }
  buffer_.erase(0, std::exchange(start_, 0));
  return std::nullopt;
}

std::string framed(const Json& message) {
  const std::string content = message.dump(-1, ' ', false, Json::error_handler_t::replace);
  return fmt::format("Content-Length: {}\r\n\r\n{}", content.size(), content);
}

bool write_bytes(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
  return true;
}

bool read_into(int descriptor, Framer& framer) {
  std::array<char, 1 << 16> block;
  const ssize_t count = read(descriptor, block.data(), block.size());
  if (count > 0) framer.feed({block.data(), static_cast<std::size_t>(count)});
  return count > 0 || (count < 0 && (errno == EINTR || errno == EAGAIN));
}

}  // namespace mlv::server
