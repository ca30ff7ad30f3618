# What `cmake --install` and `cpack` put in place.

set(data "${CMAKE_INSTALL_DATADIR}")
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)
install(TARGETS mlv mlv-lsp)
if(TARGET mlv-mpi)
  install(TARGETS mlv-mpi COMPONENT mpi)
endif()

include(CMakePackageConfigHelpers)
set(config "${CMAKE_INSTALL_LIBDIR}/cmake/mlv")
install(TARGETS mlv_library EXPORT mlvConfig)
install(EXPORT mlvConfig NAMESPACE mlv:: DESTINATION "${config}")
write_basic_package_version_file(mlvConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/mlvConfigVersion.cmake" DESTINATION "${config}")
install(DIRECTORY include/mlv "${PROJECT_BINARY_DIR}/include/mlv" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")

add_custom_command(OUTPUT mlv.1 DEPENDS mlv packaging/man_page.cmake
                   COMMAND ${CMAKE_COMMAND} -DMLV=$<TARGET_FILE:mlv> -DVERSION=${PROJECT_VERSION}
                           -P "${PROJECT_SOURCE_DIR}/packaging/man_page.cmake")
add_custom_target(man_page ALL DEPENDS mlv.1)
install(FILES "${PROJECT_BINARY_DIR}/mlv.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES packaging/mlv.bash DESTINATION "${data}/bash-completion/completions" RENAME mlv)
# Under /usr, Debian's zsh and Vim look in places of their own.
foreach(folder site-functions vendor-completions)
  install(FILES packaging/mlv.zsh DESTINATION "${data}/zsh/${folder}" RENAME _mlv)
endforeach()
install(DIRECTORY editor-support/vim/ DESTINATION "${data}/vim/vimfiles/pack/mlv/start/mlv")
install(DIRECTORY editor-support/vim/ DESTINATION "${data}/nvim/site")
install(FILES editor-support/vscode/syntaxes/mlv.tmLanguage.json DESTINATION "${data}/mlv")
install(DIRECTORY schemas DESTINATION "${data}/mlv")
install(DIRECTORY docs models DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The mlv maintainers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "It solves mixed integer bilevel, interdiction and two-stage stochastic problems.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# mlv-mpi is a package of its own, so that mlv never needs MPI.
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME mlv)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "mlv (= ${PROJECT_VERSION}), openmpi-bin")
include(CPack)
