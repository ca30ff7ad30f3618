#include "runtime/cli/output_file.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "grammar/diagnostic.hpp"
#include "runtime/cli/terminal.hpp"

namespace mlv {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

[[noreturn]] void refuse(const std::string& path, const std::string& reason) {
  throw DiagnosticError({.code = "cannot-write",
                         .message = fmt::format("cannot write '{}': {}", path, reason),
                         .hint = "give -o another file"});
}

bool is_same_file(const struct stat& one, const struct stat& other) {
  return one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

/// A model's files may name each other, so the command line alone does not tell which are inputs.
bool is_model_name(fs::path path, std::string_view written_format) {
  constexpr std::array extensions{".mlv", ".aux", ".mps", ".lp", ".cor", ".core", ".tim", ".time", ".sto", ".stoch"};
  std::string name = path.filename();
  for (char& letter : name) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  path = name;
  if (path.extension() == fmt::format(".{}", written_format)) return false;
  if (path.extension() == ".gz") path = path.stem();
  return std::find(extensions.begin(), extensions.end(), path.extension().string()) != extensions.end();
}

/// Also where the last link leads to no file yet. The caller has ruled out a loop.
fs::path follow_links(fs::path path) {
  std::error_code error;
  for (fs::path next = fs::read_symlink(path, error); !error; next = fs::read_symlink(path, error)) {
    path = path.parent_path() / next;
  }
  return path;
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

  [[nodiscard]] std::error_code publish(std::string_view text) {
    if (error_) return error_;
    // Some file systems have no permissions to keep, so that may fail.
    if (struct stat earlier{}; stat(target_.c_str(), &earlier) == 0) fchmod(descriptor_, earlier.st_mode & 0777);
    if (const std::error_code error = write_all(descriptor_, text)) return error;
    published_ = fsync(descriptor_) == 0 && rename(path_.c_str(), target_.c_str()) == 0;
    return published_ ? std::error_code() : last_error();
  }

 private:
  fs::path target_;
  fs::path path_;
  int descriptor_ = -1;
  std::error_code error_;
  bool published_ = false;
};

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
  if (!exists && errno != ENOENT) refuse(path_, last_error().message());
  target_ = follow_links(path_);
  if (exists) {
    if (S_ISDIR(file.st_mode)) refuse(path_, "it is a folder");
    for (const std::string& input : inputs) {
      struct stat other {};
      if (S_ISREG(file.st_mode) && stat(input.c_str(), &other) == 0 && is_same_file(file, other)) {
        refuse(path_, "it is an input of this command");
      }
    }
    if (is_model_name(path_, format) || is_model_name(target_, format))
      refuse(path_, "its name says that it holds a model");
    if (is_open_as(STDOUT_FILENO, file)) {
      kind_ = Kind::standard_output;
      return;
    }
    if (access(path_.c_str(), W_OK) != 0) refuse(path_, last_error().message());
    if (!S_ISREG(file.st_mode) || is_open_as(STDERR_FILENO, file)) {
      kind_ = Kind::stream;
      return;
    }
  }
  if (const std::error_code error = Draft(target_).error()) {
    refuse(path_, error == std::errc::no_such_file_or_directory ? "its folder does not exist" : error.message());
  }
}

void OutputFile::write(std::string_view text) const {
  const std::error_code error = kind_ == Kind::file ? Draft(target_).publish(text) : write_stream(path_, text);
  if (error) refuse(path_, error.message());
}

}  // namespace mlv
