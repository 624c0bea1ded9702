# The extension module hayrake._core. It keeps to the stable ABI (see src/binding.h), so one binary
# serves Python 3.11 and later.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

file(GLOB sources CONFIGURE_DEPENDS src/*.c)
Python_add_library(hayrake_python MODULE ${sources})
target_link_libraries(hayrake_python PRIVATE hayrake_lists Threads::Threads)
set_target_properties(hayrake_python PROPERTIES
  OUTPUT_NAME _core SUFFIX .abi3.so C_VISIBILITY_PRESET hidden)

# Lists may be compressed with zstd wherever the command reads it.
if(ZSTD_LINKS AND NOT "ZSTD" IN_LIST HAYRAKE_WITHOUT)
  target_compile_definitions(hayrake_python PRIVATE HAS_ZSTD)
  target_include_directories(hayrake_python SYSTEM PRIVATE ${ZSTD_HEADERS})
  target_link_libraries(hayrake_python PRIVATE ${ZSTD_FILE})
endif()

if(SKBUILD)
  # Export nothing of the library, which the process may also hold in another version.
  target_compile_definitions(hayrake_objects PRIVATE HAYRAKE_API=)
  install(TARGETS hayrake_python LIBRARY DESTINATION hayrake)
  if(HAYRAKE_BUILD_CLI)
    install(TARGETS hayrake_command RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
  endif()
  if(HAYRAKE_BUNDLE_LIBRARIES)
    include(bundle.cmake)
  endif()
endif()
