# For `make wheel`: puts the command's optional libraries into the wheel, with their licences.
#
# auditwheel would copy them too, but would then start the command through a Python script, which
# takes longer than most searches. So they go to PREFIX/lib/hayrake, beside PREFIX/bin.

# Each library, and the Debian package that has its licence.
set(names ZLIB ISAL ZSTD LZMA BZ2)
set(packages zlib1g libisal2 libzstd1 liblzma5 libbz2-1.0)

foreach(name package IN ZIP_LISTS names packages)
  if(NOT ${name}_LINKS)
    message(FATAL_ERROR "The wheel needs ${name}; scripts/packages/cli.txt lists the libraries")
  endif()
  file(REAL_PATH ${${name}_FILE} library)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${library} OUTPUT_VARIABLE headers)
  string(REGEX MATCH "SONAME +([^\n]+)" soname_line "${headers}")
  install(PROGRAMS ${library} DESTINATION ${SKBUILD_DATA_DIR}/lib/hayrake RENAME ${CMAKE_MATCH_1})
  install(FILES /usr/share/doc/${package}/copyright OPTIONAL
          DESTINATION ${SKBUILD_METADATA_DIR}/licenses/${package})
endforeach()

# Where they are once installed, and where auditwheel finds them inside the wheel.
set_target_properties(hayrake_command PROPERTIES
  INSTALL_RPATH "$ORIGIN/../lib/hayrake;$ORIGIN/../data/lib/hayrake")
