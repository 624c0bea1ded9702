# Each tests/AREA/test_NAME.c is one cmocka program: the target AREA_test_NAME and the test
# AREA/NAME, labelled AREA. The folder's other .c files are shared by its programs. An optional
# AREA/tests.cmake is read afterwards, with `targets` naming those programs.

if(CMAKE_CROSSCOMPILING)
  include(ports/stand_ins/stand_ins.cmake)
else()
  find_path(CMOCKA_INCLUDE_DIR cmocka.h REQUIRED)
  find_library(CMOCKA_LIBRARY cmocka REQUIRED)
endif()

function(add_test_area area)
  file(GLOB programs CONFIGURE_DEPENDS ${area}/test_*.c)
  file(GLOB helpers CONFIGURE_DEPENDS ${area}/*.c)
  list(REMOVE_ITEM helpers ${programs})

  add_library(${area}_test_settings INTERFACE)
  target_include_directories(${area}_test_settings SYSTEM INTERFACE ${CMOCKA_INCLUDE_DIR})
  target_include_directories(${area}_test_settings INTERFACE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${area}_test_settings INTERFACE test_support ${CMOCKA_LIBRARY})
  target_compile_definitions(${area}_test_settings INTERFACE
    TEST_SOURCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}/${area}")
  set(libraries ${area}_test_settings)
  if(helpers)
    add_library(${area}_test_helpers STATIC ${helpers})
    target_link_libraries(${area}_test_helpers PUBLIC ${area}_test_settings)
    set(libraries ${area}_test_helpers)
  endif()

  set(targets)
  foreach(program ${programs})
    string(REGEX REPLACE ".*/test_(.*)\\.c$" "\\1" name ${program})
    add_executable(${area}_test_${name} ${program})
    target_link_libraries(${area}_test_${name} PRIVATE ${libraries})
    add_test(NAME ${area}/${name} COMMAND ${area}_test_${name})
    set_tests_properties(${area}/${name} PROPERTIES LABELS ${area} TIMEOUT 600)
    list(APPEND targets ${area}_test_${name})
  endforeach()
  add_custom_target(${area}_tests DEPENDS ${targets})

  file(GLOB fragment CONFIGURE_DEPENDS ${area}/tests.cmake)
  if(fragment)
    include(${fragment})
  endif()
endfunction()

file(GLOB areas CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
list(TRANSFORM areas REPLACE "/.*" "")
list(REMOVE_DUPLICATES areas)
if(CMAKE_CROSSCOMPILING)
  list(REMOVE_ITEM areas text) # it needs ICU; ports/fingerprints.c covers text there
endif()
foreach(area ${areas})
  add_test_area(${area})
endforeach()

# Built with the rest so that it cannot rot, but run only by `make test-large`.
if(NOT CMAKE_CROSSCOMPILING)
  add_executable(large_test large/main.c)
  target_link_libraries(large_test PRIVATE core_test_settings)
endif()

add_subdirectory(compatibility)

add_executable(fingerprints ports/fingerprints.c)
target_link_libraries(fingerprints PRIVATE core_test_helpers)
