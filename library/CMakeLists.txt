# libmlv holds every layer below the command, and shows only what mlv/mlv.hpp declares.
add_library(mlv_library SHARED admit.cpp model.cpp)
add_library(mlv::mlv ALIAS mlv_library)
mlv_configure(mlv_library)
target_link_libraries(mlv_library PRIVATE mlv_output mlv_formats mlv_coin_shared)
target_link_options(mlv_library PRIVATE LINKER:--exclude-libs,ALL)
target_compile_features(mlv_library PUBLIC cxx_std_20)
target_include_directories(mlv_library PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>"
                           "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>"
                           "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/mlv/parts>")
# The plain types may gain fields in a minor version, so a program is built again for each.
set_target_properties(mlv_library PROPERTIES OUTPUT_NAME mlv EXPORT_NAME mlv VERSION ${PROJECT_VERSION}
                                             SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
