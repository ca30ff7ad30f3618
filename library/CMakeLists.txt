# libmlv holds every layer below the command, and shows only what include/mlv declares.
add_library(mlv_library SHARED admit.cpp legacy.cpp model.cpp)
add_library(mlv::mlv ALIAS mlv_library)
mlv_configure(mlv_library)
target_link_libraries(mlv_library PRIVATE mlv_stored mlv_coin_shared)
target_link_options(mlv_library PRIVATE LINKER:--exclude-libs,ALL)
target_compile_features(mlv_library PUBLIC cxx_std_20)

# Version 0.1 had its headers under these paths, and each of them now leads to mlv/mlv.hpp.
set(old_include "${PROJECT_BINARY_DIR}/include")
foreach(header compiler/lowering/compile compiler/problem/problem grammar/diagnostic grammar/size_limits grammar/source
               runtime/algorithms/options runtime/analysis/result runtime/analysis/statistics runtime/engine/stop)
  file(CONFIGURE OUTPUT "${old_include}/mlv/parts/${header}.hpp" CONTENT "#include \"mlv/mlv.hpp\"\n")
endforeach()
target_include_directories(mlv_library INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
                           "$<BUILD_INTERFACE:${old_include}/mlv/parts>"
                           "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>"
                           "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/mlv/parts>")
# The plain types may gain fields in a minor version, so a program is built again for each.
set_target_properties(mlv_library PROPERTIES OUTPUT_NAME mlv EXPORT_NAME mlv VERSION ${PROJECT_VERSION}
                                             SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
