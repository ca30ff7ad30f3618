cmake_minimum_required(VERSION 3.22)
project(mlv VERSION 0.1.0 DESCRIPTION "A modeling language and solver for decisions in two stages" LANGUAGES CXX)

option(MLV_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MLV_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
option(MLV_STATIC_COIN "Link COIN-OR statically where its archives are installed" ON)
option(MLV_PORTABLE "Leave the AVX2 loops out of the dense kernel" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/dependencies.cmake)
include(cmake/layers.cmake)

add_subdirectory(grammar)
add_subdirectory(compiler)
add_subdirectory(editor-support)
add_subdirectory(runtime)

if(MLV_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
