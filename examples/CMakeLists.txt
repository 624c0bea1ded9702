# A project of its own, which uses an installed Hayrake.
cmake_minimum_required(VERSION 3.21)
project(hayrake_examples C CXX)

find_package(hayrake 1 REQUIRED)

add_executable(find_c find.c)
target_link_libraries(find_c PRIVATE hayrake::hayrake)

add_executable(find_cpp find.cpp)
target_compile_features(find_cpp PRIVATE cxx_std_17)
target_link_libraries(find_cpp PRIVATE hayrake::hayrake_static)

if(UNIX)
  add_executable(mask_server mask_server.c)
  target_link_libraries(mask_server PRIVATE hayrake::hayrake)
endif()
