# The settings that every target of ours shares, and the one way to declare a layer.

function(mlv_configure target)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/include")
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${MLV_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# mlv_program(NAME MAIN LIBRARY...): a program at the top of the build folder.
function(mlv_program name main)
  add_executable(${name} ${main})
  mlv_configure(${name})
  target_link_libraries(${name} PRIVATE ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endfunction()

# Compiles the sources of each folder as one, since most of a small file's time goes to the same headers and templates.
# A local name may then hide a constant that is private to another file, so scripts/lint checks for shadowing instead.
function(mlv_join_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_compile_options(${target} PRIVATE -Wno-shadow)
  list(FILTER ARGN INCLUDE REGEX "\\.cpp$")
  foreach(source ${ARGN})
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(group ${folder} NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# mlv_layer(NAME FOLDER [PUBLIC ...] [PRIVATE ...]): the library mlv_NAME, from every source under FOLDER but main.cpp.
function(mlv_layer name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${folder}/*.cpp" "${folder}/*.hpp")
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(mlv_${name} STATIC ${sources})
  set_target_properties(mlv_${name} PROPERTIES LINKER_LANGUAGE CXX POSITION_INDEPENDENT_CODE ON
                                               CXX_VISIBILITY_PRESET hidden)
  mlv_configure(mlv_${name})
  target_link_libraries(mlv_${name} ${ARGN})
  if(MLV_UNITY_BUILD)
    mlv_join_by_folder(mlv_${name} ${sources})
  endif()
endfunction()
