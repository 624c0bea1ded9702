# Flags for everything in this project; a parent project sees none of them. There is no -march:
# kernels carry target attributes and are picked at run time.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
elseif(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  # A parent that names no build type gets a fast library. Its own flags come later, and so win.
  set(CMAKE_C_FLAGS "${CMAKE_C_FLAGS_RELEASE} ${CMAKE_C_FLAGS}")
endif()

if(NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  message(FATAL_ERROR "Hayrake needs the vector types of gcc or clang. On Windows, use MinGW or "
                      "clang-cl (cmake -T ClangCL); programs built by MSVC can link the result.")
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS ON) # for the POSIX declarations
add_compile_definitions(_FILE_OFFSET_BITS=64)
# Assertions and the count of work are for tests; a user's library never aborts.
if(NOT (HAYRAKE_BUILD_TESTS OR HAYRAKE_BUILD_FUZZERS OR HAYRAKE_TEST_KERNEL))
  add_compile_definitions(NDEBUG)
endif()
set(flags -Wall -Wextra -Wshadow -Wstrict-prototypes -Wvla)
# With 32 bits it would flag each length that is the difference of two 64-bit offsets.
if(CMAKE_SIZEOF_VOID_P EQUAL 8)
  list(APPEND flags -Wconversion)
endif()
if(CMAKE_C_COMPILER_ID MATCHES "Clang") # named constants are enums, also where they meet a double
  list(APPEND flags -Wno-enum-float-conversion)
endif()
# The planner's arithmetic must round alike on every CPU, or saved matchers would differ.
list(APPEND flags -ffp-contract=off)
if(CMAKE_SIZEOF_VOID_P EQUAL 4 AND CMAKE_SYSTEM_PROCESSOR MATCHES "86|AMD64")
  list(APPEND flags -msse2 -mfpmath=sse)
endif()
if(MSVC) # clang-cl
  list(TRANSFORM flags PREPEND /clang:)
endif()
add_compile_options(${flags})

if(WIN32)
  include(${CMAKE_CURRENT_LIST_DIR}/Windows.cmake)
endif()

if(HAYRAKE_WERROR)
  add_compile_options(-Werror)
endif()

if(HAYRAKE_SANITIZE)
  add_compile_options(-fsanitize=${HAYRAKE_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=${HAYRAKE_SANITIZE})
endif()

if(HAYRAKE_BUILD_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()

if(HAYRAKE_COVERAGE)
  add_compile_options(--coverage -fprofile-update=atomic)
  add_link_options(--coverage)
endif()
