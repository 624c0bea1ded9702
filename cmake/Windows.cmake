# What MinGW and clang-cl need beyond the common flags.

add_compile_definitions(_CRT_SECURE_NO_WARNINGS)

if(MINGW)
  # MinGW's own printf knows %zu. gcc checks formats against Microsoft's, which does not.
  add_compile_definitions(__USE_MINGW_ANSI_STDIO=1)
  add_compile_options(-Wno-format)
endif()

if(MINGW AND CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  # gcc spills 32-byte vectors with aligned moves to a stack that Windows aligns to 16 bytes. The
  # assembler of binutils 2.38 or later can make those moves unaligned.
  add_compile_options(-Wa,-muse-unaligned-vector-move)
endif()

if(MSVC) # where every enum is signed
  add_compile_options(/clang:-Wno-sign-conversion /clang:-Wno-sign-compare)
endif()

if(MSVC AND CMAKE_C_COMPILER_ARCHITECTURE_ID STREQUAL "x64")
  # clang-cl declares only the intrinsics that the whole file is compiled for.
  set_source_files_properties(src/simd/avx2.c PROPERTIES COMPILE_OPTIONS /arch:AVX2)
  set_source_files_properties(src/simd/avx512.c PROPERTIES COMPILE_OPTIONS /arch:AVX512)
endif()

# The DLL exports the functions of the public header. Listing them here, and not with dllexport,
# lets both libraries share their objects and spares a user any macro.
function(export_public_functions target)
  file(READ ${PROJECT_SOURCE_DIR}/include/hayrake.h header)
  string(REGEX MATCHALL "\nHAYRAKE_API[^(]+" names "${header}")
  list(TRANSFORM names REPLACE ".*[ *\n]" "")
  list(JOIN names "\n" names)
  file(CONFIGURE OUTPUT hayrake.def CONTENT "EXPORTS\n${names}\n")
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/hayrake.def)
endfunction()
