target_link_libraries(lists_test_settings INTERFACE hayrake_lists)

# The linker hands each allocation to the test, which makes it fail; Apple's and Microsoft's cannot.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_compile_definitions(lists_test_reader PRIVATE WRAPS_ALLOCATION)
  target_link_options(lists_test_reader PRIVATE "LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc")
endif()
