#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace mlv {

/// The file that -o names. "-" is standard output.
class OutputFile {
 public:
  /// As a format: the file's own model, written again.
  static constexpr std::string_view same_model = "same";

  /// Changes nothing. Throws DiagnosticError where the file cannot be written, is one of the inputs, or holds a model
  /// that `format` may not replace: "mps" and "lp" replace a file of their extension, and the other formats of models
  /// replace only what they wrote themselves.
  OutputFile(std::string path, std::span<const std::string> inputs, std::string_view format = "");

  /// Then the caller prints the text as its only output, and does not call write.
  [[nodiscard]] bool is_standard_output() const { return kind_ == Kind::standard_output; }

  /// Replaces a file whole or not at all, keeping its permissions and any symbolic link to it. A device or a pipe is
  /// written as it is. Throws DiagnosticError.
  void write(std::string_view text) const;

  /// Writes each text to its file, all or none. Throws DiagnosticError.
  static void write_together(std::span<const OutputFile> files, std::span<const std::string> texts);

 private:
  enum class Kind { file, stream, standard_output };

  std::string path_;
  std::filesystem::path target_;  ///< Where the links lead.
  Kind kind_ = Kind::file;
};

}  // namespace mlv
