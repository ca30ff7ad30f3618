#include "runtime/cli/output_file.hpp"

#include <algorithm>
#include <cerrno>
#include <deque>
#include <fstream>
#include <tuple>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "compiler/formats/file_names.hpp"
#include "compiler/formats/text/words.hpp"
#include "mlv/diagnostic.hpp"
#include "runtime/cli/terminal.hpp"

namespace mlv {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

[[noreturn]] void refuse_path(const std::string& path, const std::string& reason,
                              std::string hint = "give -o another file") {
  throw DiagnosticError(
      {.code = "cannot-write", .message = fmt::format("cannot write '{}': {}", path, reason), .hint = std::move(hint)});
}

bool is_same_file(const struct stat& one, const struct stat& other) {
  return one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

/// Whether the file is empty, or starts or ends with the comment that mlv gives its files of that format.
bool is_own_file(const fs::path& path, std::string_view format) {
  const std::string signature = signature_of(format);
  std::ifstream file(path, std::ios::binary);
  if (file && file.peek() == std::ifstream::traits_type::eof()) return true;
  const auto is_next = [&] {
    std::string text(signature.size(), '\0');
    return file.read(text.data(), std::ssize(text)) && text == signature;
  };
  constexpr int comment_sign = 2;
  return (file.seekg(comment_sign) && is_next()) || (file.seekg(-std::ssize(signature), std::ios::end) && is_next());
}

/// A model's files may name each other, so the command line alone does not tell which are inputs.
void protect_model(const std::string& path, const fs::path& target, std::string_view format) {
  for (const fs::path& name : {fs::path(path), target}) {
    const std::string extension = split_file_name(name).extension;
    if (!is_model_extension(extension)) continue;
    if (is_one_of(format, {"mlv", "mibs", "smps"})) {
      if (is_own_file(target, format)) return;
      refuse_path(path, fmt::format("it holds a model that '--to {}' did not write", format),
                  "give -o another name, or remove that file first");
    }
    if (!is_one_of(format, {"mps", "lp"}) || !same_word(name.extension().string(), fmt::format(".{}", format))) {
      refuse_path(path, "its name says that it holds a model");
    }
  }
}

/// Also where the last link leads to no file yet. The caller has ruled out a loop.
fs::path follow_links(fs::path path) {
  std::error_code error;
  for (fs::path next = fs::read_symlink(path, error); !error; next = fs::read_symlink(path, error)) {
    path = path.parent_path() / next;
  }
  return path;
}

fs::path place_of_file(const fs::path& path) {
  std::error_code error;
  const fs::path place = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : place;
}

/// A new file beside a target, which is removed again unless it takes the target's place.
class Draft {
 public:
  explicit Draft(fs::path target) : target_(std::move(target)) {
    for (int attempt = 0; descriptor_ < 0 && (attempt == 0 || errno == EEXIST); ++attempt) {
      path_ = target_.parent_path() / fmt::format(".mlv-{}-{}.tmp", getpid(), attempt);
      descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (descriptor_ < 0) error_ = last_error();
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  ~Draft() {
    if (descriptor_ < 0) return;
    close(descriptor_);
    if (!published_) unlink(path_.c_str());
  }

  /// Why the draft could not be made, if it could not.
  [[nodiscard]] std::error_code error() const { return error_; }

  [[nodiscard]] std::error_code fill(std::string_view text) {
    if (error_) return error_;
    // Some file systems have no permissions to keep, so that may fail.
    if (struct stat earlier{}; stat(target_.c_str(), &earlier) == 0) fchmod(descriptor_, earlier.st_mode & 0777);
    if (const std::error_code error = write_all(descriptor_, text)) return error;
    return fsync(descriptor_) == 0 ? std::error_code() : last_error();
  }

  /// Moves the target into the draft's place, from where `publish` brings it back.
  [[nodiscard]] std::error_code take_target() {
    if (error_) return error_;
    return rename(target_.c_str(), path_.c_str()) == 0 ? std::error_code() : last_error();
  }

  [[nodiscard]] std::error_code publish() {
    published_ = rename(path_.c_str(), target_.c_str()) == 0;
    return published_ ? std::error_code() : last_error();
  }

 private:
  fs::path target_;
  fs::path path_;
  int descriptor_ = -1;
  std::error_code error_;
  bool published_ = false;
};

std::error_code replace_file(const fs::path& target, std::string_view text) {
  Draft draft(target);
  const std::error_code error = draft.fill(text);
  return error ? error : draft.publish();
}

std::error_code write_stream(const std::string& path, std::string_view text) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (descriptor < 0) return last_error();
  const std::error_code error = write_all(descriptor, text);
  close(descriptor);
  return error;
}

bool is_open_as(int descriptor, const struct stat& file) {
  struct stat opened {};
  return fstat(descriptor, &opened) == 0 && is_same_file(file, opened);
}

}  // namespace

OutputFile::OutputFile(std::string path, std::span<const std::string> inputs, std::string_view format)
    : path_(std::move(path)) {
  if (path_ == "-") {
    kind_ = Kind::standard_output;
    return;
  }
  struct stat file {};
  const bool exists = stat(path_.c_str(), &file) == 0;
  if (!exists && errno != ENOENT) refuse_path(path_, last_error().message());
  target_ = follow_links(path_);
  if (exists) {
    if (S_ISDIR(file.st_mode)) refuse_path(path_, "it is a folder");
    for (const std::string& input : inputs) {
      struct stat other {};
      if (S_ISREG(file.st_mode) && stat(input.c_str(), &other) == 0 && is_same_file(file, other)) {
        refuse_path(path_, "it is an input of this command");
      }
    }
    if (S_ISREG(file.st_mode) && format != same_model) protect_model(path_, target_, format);
    if (is_open_as(STDOUT_FILENO, file)) {
      kind_ = Kind::standard_output;
      return;
    }
    if (access(path_.c_str(), W_OK) != 0) refuse_path(path_, last_error().message());
    if (!S_ISREG(file.st_mode) || is_open_as(STDERR_FILENO, file)) {
      kind_ = Kind::stream;
      return;
    }
  }
  if (const std::error_code error = Draft(target_).error()) {
    refuse_path(path_, error == std::errc::no_such_file_or_directory ? "its folder does not exist" : error.message());
  }
}

void OutputFile::write(std::string_view text) const {
  const std::error_code error = kind_ == Kind::file ? replace_file(target_, text) : write_stream(path_, text);
  if (error) refuse_path(path_, error.message());
}

void OutputFile::write_together(std::span<const OutputFile> files, std::span<const std::string> texts) {
  std::deque<Draft> drafts;
  for (std::size_t k = 0; k < files.size(); ++k) {
    const OutputFile& file = files[k];
    if (file.kind_ != Kind::file) refuse_path(file.path_, "it is no ordinary file");
    for (const OutputFile& other : files.first(k)) {
      if (place_of_file(other.target_) == place_of_file(file.target_)) {
        refuse_path(file.path_, fmt::format("it is the same file as '{}'", other.path_));
      }
    }
    if (const std::error_code error = drafts.emplace_back(file.target_).fill(texts[k]))
      refuse_path(file.path_, error.message());
  }
  // All earlier files leave before a new one comes, so that not even a crash leaves a mix that reads as a model.
  std::deque<Draft> earlier;
  std::size_t published = 0;
  const auto check = [&](const OutputFile& file, std::error_code error) {
    if (!error) return;
    for (const OutputFile& written : files.first(published)) unlink(written.target_.c_str());
    for (Draft& kept : earlier) std::ignore = kept.publish();
    refuse_path(file.path_, error.message());
  };
  for (const OutputFile& file : files) {
    if (access(file.target_.c_str(), F_OK) != 0) continue;
    const std::error_code error = earlier.emplace_back(file.target_).take_target();
    if (error) earlier.pop_back();
    check(file, error);
  }
  for (; published < files.size(); ++published) check(files[published], drafts[published].publish());
}

}  // namespace mlv
