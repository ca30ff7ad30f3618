#pragma once

namespace mlv::server {

/// Speaks the Language Server Protocol on standard input and output until the editor leaves. Returns the exit code.
[[nodiscard]] int serve();

}  // namespace mlv::server
