# clang-cl for 64-bit Windows, on a machine without Microsoft's headers and libraries. It reads
# MinGW's headers, which need to be told of a gcc, and it can only compile.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
file(GLOB llvm /usr/lib/llvm-*/bin)
find_program(CMAKE_C_COMPILER clang-cl PATHS ${llvm} REQUIRED)
find_program(CMAKE_AR llvm-lib PATHS ${llvm} REQUIRED)
set(CMAKE_C_COMPILER_TARGET x86_64-pc-windows-msvc)
set(CMAKE_C_FLAGS_INIT "-imsvc /usr/share/mingw-w64/include /clang:-fgnuc-version=12")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_FIND_ROOT_PATH ${CMAKE_BINARY_DIR})
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
