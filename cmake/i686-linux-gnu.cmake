# Debian's cross compiler for 32-bit x86. An x86-64 machine runs its programs as they are.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR i686)
set(CMAKE_C_COMPILER i686-linux-gnu-gcc)
set(CMAKE_CROSSCOMPILING_EMULATOR env)
# Debian keeps its few 32-bit libraries in /usr/lib32, and their headers with the native ones.
set(CMAKE_LIBRARY_PATH /usr/lib32)
