# A user's project, written against the library of release 0.1. It must build and pass as it stands in every later one.
cmake_minimum_required(VERSION 3.22)
project(user LANGUAGES CXX)

find_package(mlv 0.1 REQUIRED)

add_executable(user main.cpp)
target_link_libraries(user PRIVATE mlv::mlv)

# Each of that release's headers, included alone, gives a type that it gave then.
set(headers compiler/lowering/compile compiler/problem/problem grammar/diagnostic grammar/size_limits grammar/source
            runtime/algorithms/options runtime/analysis/result runtime/analysis/statistics runtime/engine/stop)
set(types CompileOptions Problem DiagnosticError SizeLimits Source SolveOptions Result Estimate Stop)
foreach(header type IN ZIP_LISTS headers types)
  file(CONFIGURE OUTPUT ${type}.cpp CONTENT [[
#include <mlv/parts/@header@.hpp>
static_assert(sizeof(mlv::@type@) > 0);
#include "@header@.hpp"
]] @ONLY)
  target_sources(user PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/${type}.cpp")
endforeach()
