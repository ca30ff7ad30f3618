#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace mlv::test {

/// A gzip member with one stored block (RFC 1951 and 1952), for a text below 64 KiB. Owes nothing to zlib.
inline std::string gzipped(std::string_view text) {
  std::uint32_t checksum = ~0U;
  for (const char byte : text) {
    checksum ^= static_cast<unsigned char>(byte);
    for (int bit = 0; bit < 8; ++bit) checksum = (checksum >> 1) ^ ((checksum & 1) != 0 ? 0xEDB88320U : 0);
  }
  std::string bytes("\x1F\x8B\x08\0\0\0\0\0\0\x03\x01", 11);
  const auto append = [&bytes](std::size_t value, int count) {
    for (int byte = 0; byte < count; ++byte) bytes += static_cast<char>(value >> (8 * byte));
  };
  append(text.size(), 2);
  append(~text.size(), 2);
  bytes += text;
  append(~checksum, 4);
  append(text.size(), 4);
  return bytes;
}

}  // namespace mlv::test
