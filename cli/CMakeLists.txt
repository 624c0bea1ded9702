# Everything but main.c is a library, so that the fuzz targets can reach the readers.

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.c)
add_library(hayrake_cli STATIC ${sources})
target_include_directories(hayrake_cli PUBLIC .)
target_compile_definitions(hayrake_cli PUBLIC _GNU_SOURCE)
target_link_libraries(hayrake_cli PUBLIC hayrake_lists Threads::Threads)
include(libraries.cmake)

add_executable(hayrake_command main.c)
target_link_libraries(hayrake_command PRIVATE hayrake_cli)
set_target_properties(hayrake_command PROPERTIES
  OUTPUT_NAME hayrake RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The command writes its own man page and completions.
function(add_generated kind name destination)
  add_custom_command(OUTPUT ${name} DEPENDS hayrake_command
                     COMMAND hayrake_command --generate ${kind} > ${name})
  add_custom_target(hayrake_${kind} ALL DEPENDS ${name})
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name} DESTINATION ${destination} ${ARGN})
endfunction()

if(HAYRAKE_INSTALL)
  install(TARGETS hayrake_command)
  if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
    set(data ${CMAKE_INSTALL_DATADIR})
    add_generated(man hayrake.1 ${CMAKE_INSTALL_MANDIR}/man1)
    add_generated(bash hayrake.bash ${data}/bash-completion/completions RENAME hayrake)
    add_generated(zsh _hayrake ${data}/zsh/vendor-completions)
    add_generated(fish hayrake.fish ${data}/fish/vendor_completions.d)
  endif()
endif()
