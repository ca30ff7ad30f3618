#include <cstdio>
#include <span>
#include <string_view>

#include "editor-support/server/serve.hpp"

int main(int argc, char** argv) {
  // Editors pass options of their own, such as --stdio, which change nothing.
  for (const std::string_view word : std::span(argv, argc)) {
    if (word == "--version") return std::puts("mlv-lsp " MLV_VERSION) < 0 ? 1 : 0;
    if (word == "--help" || word == "-h")
      return std::puts(
                 "mlv-lsp is the language server for .mlv models. An editor starts it, and speaks to it on "
                 "standard input and output.") < 0
                 ? 1
                 : 0;
  }
  return mlv::server::serve();
}
