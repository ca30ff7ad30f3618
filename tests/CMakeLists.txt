# One doctest program for each folder here, linked to the layer of that name and to what tests/support offers.

add_library(mlv_test_main OBJECT support/main.cpp)
target_link_libraries(mlv_test_main PUBLIC doctest::doctest)

foreach(layer grammar problem lowering formats engine search second_stage algorithms analysis output cli)
  file(GLOB sources CONFIGURE_DEPENDS "${layer}/*.cpp")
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
