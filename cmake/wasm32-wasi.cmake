# clang for WebAssembly, with wasi-libc. Debian's clang finds that by itself; for another, such as
# that of wasi-sdk, set CC.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
if(NOT DEFINED ENV{CC})
  set(CMAKE_C_COMPILER clang)
endif()
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
set(CMAKE_C_FLAGS_INIT "-msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext")
# With bulk memory, clang 14 takes errno for a thread's own, and knows just this way to reach it.
string(APPEND CMAKE_C_FLAGS_INIT " -ftls-model=local-exec")
