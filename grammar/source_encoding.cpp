#include "grammar/source_encoding.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <string_view>

#include <fmt/core.h>
#include <iconv.h>

#include "grammar/characters.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
constexpr char dos_end_of_file = '\x1A';

/// Fails at the place that follows `before`, the valid UTF-8 that precedes the fault.
[[noreturn]] void fail_after(std::string before, const std::string& path, std::string code, std::string message) {
  unify_line_endings(before);
  const std::string_view line = std::string_view(before).substr(before.rfind('\n') + 1);
  throw DiagnosticError({.code = std::move(code),
                         .message = std::move(message),
                         .hint = "save the file as plain text in UTF-8",
                         .file = path,
                         .line = static_cast<int>(std::ranges::count(before, '\n')) + 1,
                         .column = character_count(line) + 1});
}

std::string to_utf8(std::string bytes, const char* encoding, const std::string& path) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    fail_after("", path, "bad-encoding", fmt::format("this system cannot decode {}", encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  char* input = bytes.data();
  std::size_t input_left = bytes.size();
  std::array<char, 4096> block;
  while (input_left > 0) {
    char* output = block.data();
    std::size_t room = block.size();
    const bool stopped = iconv(converter.get(), &input, &input_left, &output, &room) == static_cast<std::size_t>(-1);
    const bool invalid = stopped && errno != E2BIG;
    text.append(block.data(), output);
    if (invalid) fail_after(text, path, "bad-encoding", fmt::format("the text here is neither UTF-8 nor {}", encoding));
  }
  return text;
}

/// UTF-16 or UTF-32, by the byte-order mark or else by where the zero bytes of plain letters fall; null for neither.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::size_t groups = std::min<std::size_t>(bytes.size() / 4, 1024);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t at = 0; at < 4 * groups; ++at) zeros[at % 4] += bytes[at] == '\0' ? 1 : 0;
  std::string pattern;
  for (const std::size_t count : zeros) pattern += 2 * count > groups ? '0' : 'x';
  if (pattern == "x000") return "UTF-32LE";
  if (pattern == "000x") return "UTF-32BE";
  if (pattern == "x0x0") return "UTF-16LE";
  if (pattern == "0x0x") return "UTF-16BE";
  return nullptr;
}

/// The length of the well-formed UTF-8 character of two bytes or more that starts the text, or 0.
std::size_t multibyte_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  char32_t point = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    point = point << 6 | (byte & 0x3F);
  }
  const char32_t least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80;
  return point >= least && point <= 0x10FFFF && (point < 0xD800 || point > 0xDFFF) ? length : 0;
}

/// Text that is partly UTF-8 is refused: as Windows-1252, those parts would silently become other letters.
std::string narrow_to_utf8(std::string bytes, const std::string& path) {
  std::size_t first_fault = std::string::npos;
  bool has_utf8 = false;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if ((bytes[at] & 0x80) == 0) continue;
    if (const std::size_t length = multibyte_length(std::string_view(bytes).substr(at))) {
      has_utf8 = true;
      at += length - 1;
    } else {
      first_fault = std::min(first_fault, at);
    }
  }
  if (first_fault == std::string::npos) return bytes;
  if (!has_utf8) return to_utf8(std::move(bytes), "Windows-1252", path);
  bytes.resize(first_fault);
  fail_after(std::move(bytes), path, "bad-encoding",
             "this is not UTF-8: the file is in another encoding, or mixes two");
}

/// True where every byte is printable ASCII or white space. Has no early exit, so that it vectorises.
bool is_plain(std::string_view bytes) {
  unsigned char unusual = 0;
  for (const char byte : bytes) {
    const bool printable = static_cast<unsigned char>(byte - ' ') < 0x60;
    const bool blank = static_cast<unsigned char>(byte - '\t') <= '\r' - '\t';
    unusual |= static_cast<unsigned char>(printable == blank);
  }
  return unusual == 0;
}

void refuse_binary(const std::string& bytes, const std::string& path) {
  const std::size_t zero = bytes.find('\0');
  if (zero == std::string::npos) return;
  fail_after(bytes.substr(0, zero), path, "binary-file", "this is not a text file: it holds a zero byte");
}

}  // namespace

void unify_line_endings(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t at = kept; at < text.size(); ++at) {
    if (text[at] == '\r' && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

std::string with_line_endings_of(std::string_view original, std::string_view text) {
  const std::size_t first = original.find_first_of("\r\n");
  if (first == std::string_view::npos || !original.substr(first).starts_with("\r\n")) return std::string(text);
  std::string converted;
  for (const char byte : text) converted.append(byte == '\n' ? "\r" : "") += byte;
  return converted;
}

std::string decode_text(std::string bytes, const std::string& path) {
  if (!is_plain(bytes)) {
    if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(std::move(bytes), encoding, path);
    refuse_binary(bytes, path);
    bytes = narrow_to_utf8(std::move(bytes), path);
    std::size_t marks = 0;
    while (std::string_view(bytes).substr(marks).starts_with(utf8_mark)) marks += utf8_mark.size();
    bytes.erase(0, marks);
    if (bytes.ends_with(dos_end_of_file)) bytes.pop_back();
  }
  unify_line_endings(bytes);
  return bytes;
}

}  // namespace mlv
