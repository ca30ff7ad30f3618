#include "grammar/source.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <new>
#include <string_view>
#include <system_error>

#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>

#include "grammar/source_encoding.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {
namespace {

constexpr std::string_view gzip_magic = "\x1F\x8B";
constexpr std::size_t block_size = std::size_t{1} << 16;

[[noreturn]] void fail(const std::string& path, std::string code, std::string message, std::string hint) {
  throw DiagnosticError(
      {.code = std::move(code), .message = std::move(message), .hint = std::move(hint), .file = path});
}

[[noreturn]] void fail_to_read(const std::string& path, int error) {
  if (error == ENOENT || error == ENOTDIR) {
    fail(path, "missing-file", fmt::format("there is no file '{}'", path), "check the spelling and the folder");
  }
  if (error == EISDIR) fail(path, "unreadable-file", fmt::format("'{}' is a folder", path), "name a file inside it");
  fail(path, "unreadable-file", fmt::format("cannot read '{}': {}", path, std::generic_category().message(error)),
       "check that it is an ordinary file and that you may read it");
}

[[noreturn]] void too_large(const std::string& path, std::string_view verb, std::size_t limit) {
  constexpr std::size_t megabyte = std::size_t{1} << 20;
  const std::string size =
      limit % megabyte == 0 ? fmt::format("{} MB", limit / megabyte) : fmt::format("{} bytes", limit);
  fail(path, "file-too-large", fmt::format("'{}' {} more than the limit of {}", path, verb, size),
       "check that this is the file you meant, or raise the limit with --max-file-size");
}

void check_size(const std::string& path, std::size_t size, std::size_t limit) {
  if (size > limit) too_large(path, "holds", limit);
}

/// Reads to the end, so that pipes work as well as files.
std::string read_bytes(const std::string& path, std::size_t limit) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) fail_to_read(path, errno);
  std::string bytes;
  std::error_code no_size;
  if (const auto size = std::filesystem::file_size(path, no_size); !no_size) {
    check_size(path, size, limit);
    bytes.reserve(size);
  }
  std::array<char, block_size> block;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    check_size(path, bytes.size() + count, limit);
    bytes.append(block.data(), count);
  }
  if (std::ferror(file.get()) != 0) fail_to_read(path, errno);
  return bytes;
}

/// The size that the last four bytes of a gzip file claim, cut to what its packed size can hold. A hint only.
std::size_t claimed_size(std::string_view packed) {
  constexpr std::size_t best_ratio = 1032;
  std::size_t size = 0;
  for (std::size_t back = 1; back <= std::min<std::size_t>(4, packed.size()); ++back) {
    size = size << 8 | static_cast<unsigned char>(packed[packed.size() - back]);
  }
  return std::min(size, packed.size() * best_ratio);
}

/// Tells early that a gzip file will unpack to too much, from the rate of its latest stretch.
class SizeProjection {
 public:
  /// Where the file's own record of its size is past the limit too, a lower forecast is believed.
  SizeProjection(std::string_view packed, std::size_t limit)
      : max_((claimed_size(packed) > limit ? 0.5 : 1.25) * static_cast<double>(limit)), packed_left_(packed.size()) {}

  [[nodiscard]] bool is_excessive(std::size_t unpacked, std::size_t packed_left) {
    constexpr std::size_t stretch = std::size_t{32} << 20;
    if (unpacked < unpacked_ + stretch) return false;
    const double rate = static_cast<double>(unpacked - unpacked_) / static_cast<double>(packed_left_ - packed_left + 1);
    unpacked_ = unpacked;
    packed_left_ = packed_left;
    return static_cast<double>(unpacked) + rate * static_cast<double>(packed_left) > max_;
  }

 private:
  double max_;
  std::size_t packed_left_;
  std::size_t unpacked_ = 0;
};

/// Unpacks every member of a gzip file, and checks each against its checksum.
std::string gunzip(const std::string& path, std::string_view packed, std::size_t limit) {
  constexpr int gzip_window = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  std::string bytes;
  bytes.reserve(std::min(claimed_size(packed), limit));
  SizeProjection forecast(packed, limit);
  std::array<char, block_size> block;
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      fail(path, "broken-gzip", status == Z_BUF_ERROR ? "the gzip file is cut short" : "the gzip file is damaged",
           "copy or pack the file again");
    }
    const std::size_t count = block.size() - stream.avail_out;
    check_size(path, bytes.size() + count, limit);
    bytes.append(block.data(), count);
    if (forecast.is_excessive(bytes.size(), stream.avail_in)) too_large(path, "is on course to unpack to", limit);
    if (status != Z_STREAM_END) continue;
    const std::string_view rest = packed.substr(packed.size() - stream.avail_in);
    if (rest.find_first_not_of('\0') == std::string_view::npos) return bytes;
    inflateReset(&stream);
  }
}

void refuse_other_archives(const std::string& path, std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> archives{{
      {"PK\x03\x04", "a zip archive or a spreadsheet"},
      {"BZh91AY", "packed with bzip2"},
      {"\3757zXZ", "packed with xz"},
      {"\x28\xB5\x2F\xFD", "packed with zstd"},
      {"7z\xBC\xAF", "a 7z archive"},
      {gzip_magic, "packed with gzip twice"},
  }};
  for (const auto& [magic, kind] : archives) {
    if (!bytes.starts_with(magic)) continue;
    fail(path, "binary-file", fmt::format("the file is {}, not text", kind),
         "unpack it or save it as text; mlv reads plain and gzipped text");
  }
}

}  // namespace

Source read_source(const std::string& path, std::size_t size_limit) {
  std::string bytes = read_bytes(path, size_limit);
  if (bytes.starts_with(gzip_magic)) bytes = gunzip(path, bytes, size_limit);
  refuse_other_archives(path, bytes);
  return {path, decode_text(std::move(bytes), path)};
}

}  // namespace mlv
