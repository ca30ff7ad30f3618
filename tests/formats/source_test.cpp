#include "grammar/source.hpp"

#include "tests/formats/gzip.hpp"
#include "tests/formats/support.hpp"

namespace mlv::test {
namespace {

using namespace std::string_literals;

std::string text_of(std::string_view bytes, std::size_t limit = largest_source) {
  Folder folder;
  return read_source(folder.write("file", bytes), limit).text;
}

Diagnostic refusal_of(std::string_view bytes, std::size_t limit = largest_source) {
  return error_of([&] { return text_of(bytes, limit); });
}

template <typename Unit>
std::string encoded(std::basic_string_view<Unit> units, bool big_endian) {
  std::string bytes;
  for (const Unit unit : units) {
    for (std::size_t byte = 0; byte < sizeof(Unit); ++byte) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - byte : byte)));
    }
  }
  return bytes;
}

TEST_CASE("every line ending becomes a line feed") {
  CHECK(text_of("a\r\nb\rc\nd\r") == "a\nb\nc\nd\n");
  CHECK(text_of("a\r\n\x1A") == "a\n");
  CHECK(text_of("").empty());
}

TEST_CASE("every usual encoding gives the same UTF-8") {
  const std::string expected = "price é € \U0001F33E\nend";
  const std::u16string_view utf16 = u"\uFEFFprice é € \U0001F33E\r\nend";
  const std::u32string_view utf32 = U"\uFEFFprice é € \U0001F33E\r\nend";
  CHECK(text_of(expected) == expected);
  CHECK(text_of("\xEF\xBB\xBF" + expected) == expected);
  for (const bool big_endian : {false, true}) {
    for (const std::size_t without_mark : {0, 1}) {
      CHECK(text_of(encoded(utf16.substr(without_mark), big_endian)) == expected);
      CHECK(text_of(encoded(utf32.substr(without_mark), big_endian)) == expected);
    }
  }
  CHECK(text_of("caf\xE9 \x80 \x96") == "café € –");
}

TEST_CASE("text in no one encoding is refused at its place") {
  const Diagnostic mixed = refusal_of("é\r\néa\xE9");
  CHECK(mixed.code == "bad-encoding");
  CHECK(mixed.line == 2);
  CHECK(mixed.column == 3);
  CHECK(refusal_of("a\n\x81").line == 2);
  CHECK(refusal_of("\xFF\xFEx\0y"s).code == "bad-encoding");
  CHECK(refusal_of("\xFF\xFEx\0\0\xD8y\0"s).code == "bad-encoding");
  CHECK(refusal_of("é \xED\xA0\x80").code == "bad-encoding");
  CHECK(refusal_of("é \xC0\xAF").code == "bad-encoding");
}

TEST_CASE("gzip is told by its first bytes, and checked") {
  const std::string packed = gzipped("one\r\n");
  CHECK(text_of(packed) == "one\n");
  CHECK(text_of(packed + gzipped("two") + "\0\0"s) == "one\ntwo");
  CHECK(text_of(gzipped("")).empty());
  for (std::size_t size = 2; size < packed.size(); ++size)
    CHECK(refusal_of(packed.substr(0, size)).code == "broken-gzip");
  CHECK(refusal_of(edited(packed, "one", "two")).code == "broken-gzip");
  CHECK(refusal_of(packed + "more").code == "broken-gzip");
}

TEST_CASE("the size limit holds for what a file unpacks to") {
  const std::string thousand_as =
      "\x1F\x8B\x08\x00\x00\x00\x00\x00\x02\x03\x4B\x4C\x1C\x05\xA3\x60"
      "\x14\x0C\x77\x00\x00\x03\xDA\x38\x9A\xE8\x03\x00\x00"s;
  CHECK(text_of(thousand_as, 1000) == std::string(1000, 'a'));
  CHECK(refusal_of(thousand_as, 999).code == "file-too-large");
  CHECK(refusal_of("12345", 4).code == "file-too-large");
}

TEST_CASE("what is no text file says what it is") {
  const Folder folder;
  CHECK(error_of([&] { return read_source(folder.path("none")); }).code == "missing-file");
  CHECK(says(error_of([&] { return read_source(folder.path("")); }), "folder"));
  CHECK(refusal_of("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0"s).code == "binary-file");
  CHECK(says(refusal_of("PK\x03\x04 and so on"), "zip"));
  CHECK(says(refusal_of("\3757zXZ"), "xz"));
}

}  // namespace
}  // namespace mlv::test
