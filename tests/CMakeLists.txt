# One doctest program for each folder here, linked to the layer of that name and to what tests/support offers.

add_library(mlv_test_main OBJECT support/main.cpp)
target_link_libraries(mlv_test_main PUBLIC doctest::doctest)

# The fuzz targets, which a test runs on their seeds. scripts/fuzz builds mlv-fuzzer, with Clang.
add_library(mlv_fuzz STATIC fuzz/targets.cpp)
mlv_configure(mlv_fuzz)
target_link_libraries(mlv_fuzz PUBLIC mlv_formats mlv_server)
mlv_program(mlv-fuzzer fuzz/fuzzer.cpp mlv_fuzz -fsanitize=fuzzer)
set_target_properties(mlv-fuzzer PROPERTIES EXCLUDE_FROM_ALL ON)

foreach(layer grammar problem model lowering formats engine search second_stage exact algorithms analysis output cli library fuzz)
  file(GLOB sources CONFIGURE_DEPENDS "${layer}/*_test.cpp")
  if(NOT sources)
    continue()
  endif()
  add_executable(test_${layer} ${sources})
  mlv_configure(test_${layer})
  # Tests spend their time in the layers, so a low level here only shortens the build.
  target_compile_options(test_${layer} PRIVATE -O0)
  target_compile_definitions(test_${layer} PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                                                   MLV_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_${layer} PRIVATE mlv_${layer} mlv_test_main nlohmann_json::nlohmann_json)
  add_test(NAME ${layer} COMMAND test_${layer})
endforeach()
# The engine's tests watch Cgl's generators at work inside Cbc.
target_include_directories(test_engine SYSTEM PRIVATE ${Cbc_INCLUDE_DIRS})
target_compile_options(test_engine PRIVATE ${Cbc_CFLAGS_OTHER})

# Each script under end_to_end runs the built program as a user would.
# The system's own comes first, since it has the modules that packages.txt lists.
find_program(Python3_EXECUTABLE python3 HINTS /usr/bin)
find_package(Python3 3.11 QUIET COMPONENTS Interpreter)
if(NOT Python3_FOUND)
  message(FATAL_ERROR "The tests need Python 3.11 or later, which was not found. On Debian, install it with:\n"
                      "  sudo apt-get install python3\nor leave the tests out with -DMLV_BUILD_TESTS=OFF.")
endif()
file(GLOB scripts CONFIGURE_DEPENDS end_to_end/test_*.py)
if(NOT TARGET mlv-mpi)
  list(FILTER scripts EXCLUDE REGEX "test_mpi")
endif()
if(MLV_SANITIZE)
  # These ration the address space, or link a plain program to the library, and a sanitizer allows neither.
  list(FILTER scripts EXCLUDE REGEX "test_(install|no_memory)")
endif()
foreach(script ${scripts})
  get_filename_component(module ${script} NAME_WE)
  string(REGEX REPLACE "^test_" "end_to_end." name ${module})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/end_to_end")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "MLV=$<TARGET_FILE:mlv>;MLV_HAS_HIGHS=$<BOOL:${mlv_highs_library}>")
endforeach()

mlv_program(library_example ../library/example/main.cpp mlv::mlv)

add_executable(benchmark_engine benchmarks/engine.cpp)
mlv_configure(benchmark_engine)
target_link_libraries(benchmark_engine PRIVATE mlv_engine)
