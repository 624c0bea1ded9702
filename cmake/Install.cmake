# Installs the header, both libraries, and the files through which other builds find them.
# The command and its manual are installed by cli/.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/hayrake)

install(TARGETS hayrake hayrake_static EXPORT hayrake-targets)
install(DIRECTORY include/ TYPE INCLUDE)

install(EXPORT hayrake-targets NAMESPACE hayrake:: DESTINATION ${package_dir})
write_basic_package_version_file(hayrake-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/hayrake-config.cmake ${PROJECT_BINARY_DIR}/hayrake-config-version.cmake
        DESTINATION ${package_dir})

# Paths count from the .pc file itself, so they hold under `cmake --install --prefix` and CPack.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/hayrake.pc.in hayrake.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hayrake.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES LICENSE TYPE DOC RENAME copyright)
if(HAYRAKE_BUILD_CLI)
  install(FILES README.md TYPE DOC)
  install(DIRECTORY docs examples TYPE DOC)
endif()
