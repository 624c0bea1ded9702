# What the tests need and a cross compiler lacks: cmocka, and for Windows a little of POSIX.

set(CMOCKA_INCLUDE_DIR ${CMAKE_CURRENT_LIST_DIR}/cmocka)
set(CMOCKA_LIBRARY cmocka_stand_in)
add_library(cmocka_stand_in STATIC ${CMOCKA_INCLUDE_DIR}/cmocka.c)

if(WIN32)
  set(posix ${CMAKE_CURRENT_LIST_DIR}/posix)
  add_library(posix_stand_in STATIC ${posix}/posix.c)
  target_include_directories(posix_stand_in SYSTEM PUBLIC ${posix})
  target_compile_options(posix_stand_in INTERFACE "SHELL:-include ${posix}/posix.h")
  target_link_libraries(posix_stand_in INTERFACE winpthread)
  target_link_libraries(test_support PUBLIC posix_stand_in)
endif()
