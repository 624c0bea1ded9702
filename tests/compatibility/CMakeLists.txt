# Programs that know only release 1.0's header, with today's library. Every port runs them.

if(CMAKE_EXE_LINKER_FLAGS MATCHES "-static" AND NOT WIN32)
  set(library hayrake_static)
else()
  set(library hayrake)
endif()

foreach(program calls saved)
  add_executable(release_1_0_${program} release-1.0/${program}.c)
  target_link_libraries(release_1_0_${program} PRIVATE ${library})
  # Windows looks for the DLL beside the program.
  set_target_properties(release_1_0_${program} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()

add_test(NAME compatibility/calls COMMAND release_1_0_calls)
add_test(NAME compatibility/saved
         COMMAND release_1_0_saved check ${CMAKE_CURRENT_SOURCE_DIR}/release-1.0/saved)
set_tests_properties(compatibility/calls compatibility/saved PROPERTIES LABELS compatibility)
add_custom_target(compatibility_tests DEPENDS release_1_0_calls release_1_0_saved)
