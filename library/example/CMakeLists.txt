cmake_minimum_required(VERSION 3.22)
project(example LANGUAGES CXX)

if(MLV_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(mlv GIT_REPOSITORY ${MLV_GIT_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(mlv)
else()
  find_package(mlv 0.1 REQUIRED)
endif()

add_executable(example main.cpp)
target_link_libraries(example PRIVATE mlv::mlv)
