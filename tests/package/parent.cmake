# A project that holds Hayrake in a subfolder.
cmake_minimum_required(VERSION 3.21)
project(parent C)

add_subdirectory(hayrake)
add_executable(find find.c)
target_link_libraries(find PRIVATE hayrake::hayrake_static)

get_target_property(options find COMPILE_OPTIONS)
if(options OR CMAKE_C_STANDARD OR HAYRAKE_BUILD_CLI OR HAYRAKE_BUILD_TESTS)
  message(FATAL_ERROR "Hayrake changed its parent's settings, or built more than the library")
endif()
