# For `make wheel`: puts the command's optional libraries into the wheel, with their licences.
#
# auditwheel would copy them too, but would then start the command through a Python script, which
# takes longer than most searches. So they go to PREFIX/lib/hayrake, beside PREFIX/bin.

set(libraries "")
foreach(name ZLIB ISAL ZSTD LZMA BZ2 ARCHIVE)
  if(NOT ${name}_LINKS)
    message(FATAL_ERROR "The wheel needs ${name}; scripts/packages/cli.txt lists the libraries")
  endif()
  # What the library needs in its turn goes along, unless manylinux promises it.
  execute_process(COMMAND ldd ${${name}_FILE} OUTPUT_VARIABLE needed COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCHALL "=> /[^ ]+" needed "${needed}")
  list(TRANSFORM needed REPLACE "=> " "")
  list(FILTER needed EXCLUDE REGEX "/lib(c|m|dl|pthread|gcc_s|stdc\\+\\+)\\.so")
  foreach(link ${${name}_FILE} ${needed})
    file(REAL_PATH ${link} library)
    list(APPEND libraries ${library})
  endforeach()
endforeach()
list(REMOVE_DUPLICATES libraries)

foreach(library ${libraries})
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${library} OUTPUT_VARIABLE headers)
  string(REGEX MATCH "SONAME +([^\n]+)" soname_line "${headers}")
  # The copies find each other in their own folder.
  set(copy ${CMAKE_CURRENT_BINARY_DIR}/${CMAKE_MATCH_1})
  execute_process(COMMAND patchelf --set-rpath $ORIGIN --output ${copy} ${library}
                  COMMAND_ERROR_IS_FATAL ANY)
  install(PROGRAMS ${copy} DESTINATION ${SKBUILD_DATA_DIR}/lib/hayrake)

  string(REGEX MATCH "[^/]+/[^/]+$" file_name ${library}) # with its folder, which is its CPU's
  execute_process(COMMAND dpkg-query --search */${file_name} OUTPUT_VARIABLE owner ERROR_QUIET)
  if(owner MATCHES "^([^:]+):")
    file(REAL_PATH /usr/share/doc/${CMAKE_MATCH_1}/copyright licence)
    install(FILES ${licence} OPTIONAL DESTINATION ${SKBUILD_METADATA_DIR}/licenses/${CMAKE_MATCH_1})
  endif()
endforeach()

# Where they are once installed, and where auditwheel finds them inside the wheel.
set_target_properties(hayrake_command PROPERTIES
  INSTALL_RPATH "$ORIGIN/../lib/hayrake;$ORIGIN/../data/lib/hayrake")
