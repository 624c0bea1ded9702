# The WebAssembly module: the library, the reader of lists and native/. `make js` builds it.
cmake_minimum_required(VERSION 3.21)
set(CMAKE_TOOLCHAIN_FILE ${CMAKE_CURRENT_SOURCE_DIR}/../cmake/wasm32-wasi.cmake)
project(hayrake_js LANGUAGES C)

option(HAYRAKE_WERROR "Treat warnings as errors" OFF)
include(../cmake/CompilerFlags.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS native/*.c ../lists/*.c ../src/*.c)
add_executable(hayrake.wasm ${sources})
target_include_directories(hayrake.wasm PRIVATE .. ../include ../src)
# The stack comes first, so that an overflow traps instead of overwriting data. It holds the
# library's 128 KiB for each of the searches that src/job.ts lets callbacks nest.
math(EXPR stack_size "32 * 128 * 1024")
target_link_options(hayrake.wasm PRIVATE -mexec-model=reactor
  LINKER:--stack-first,-z,stack-size=${stack_size},--strip-all)
