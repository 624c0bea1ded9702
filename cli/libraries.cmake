# The libraries of the command. Each is used if it is present, and then defines CLI_HAS_NAME.

include(CheckCSourceCompiles)

set(HAYRAKE_WITHOUT "" CACHE STRING
    "Libraries to leave out of the command, from ZLIB;ISAL;ZSTD;LZMA;BZ2;ARCHIVE;ICONV")

# `files` are names for find_library; the C library is tried where there is none. A program is
# linked, since the file that was found may be for another C library or word size.
function(use_if_present name header files function description)
  if(name IN_LIST HAYRAKE_WITHOUT)
    return()
  endif()
  get_filename_component(folder ${header} NAME_WE)
  find_path(${name}_HEADERS ${header} PATH_SUFFIXES ${folder})
  find_library(${name}_FILE NAMES ${files})
  set(CMAKE_REQUIRED_QUIET ON)
  if(${name}_HEADERS AND NOT ${name}_HEADERS IN_LIST CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES)
    set(CMAKE_REQUIRED_INCLUDES ${${name}_HEADERS})
  endif()
  if(${name}_FILE)
    set(CMAKE_REQUIRED_LIBRARIES ${${name}_FILE})
  endif()
  check_c_source_compiles("#include <stdio.h>\n#include <${header}>
    int main(void) { return printf(\"%p\", (void *)${function}); }" ${name}_LINKS)
  if(NOT ${name}_LINKS)
    message(STATUS "The command is built without ${description}")
    unset(${name}_LINKS CACHE) # look again next time
    return()
  endif()
  target_compile_definitions(hayrake_cli PUBLIC CLI_HAS_${name})
  target_include_directories(hayrake_cli SYSTEM PUBLIC ${CMAKE_REQUIRED_INCLUDES})
  target_link_libraries(hayrake_cli PUBLIC ${CMAKE_REQUIRED_LIBRARIES})
  set(built_in ${built_in} ${description} PARENT_SCOPE)
endfunction()

set(built_in "")
use_if_present(ZLIB zlib.h "z;zlib" inflate "zlib (gzip)")
use_if_present(ISAL isa-l/igzip_lib.h "isal;isa-l" isal_read_gzip_header "ISA-L (faster gzip)")
use_if_present(ZSTD zstd.h zstd ZSTD_dParam_getBounds "libzstd (zstd)")
use_if_present(LZMA lzma.h lzma lzma_stream_decoder "liblzma (xz)")
use_if_present(BZ2 bzlib.h bz2 BZ2_bzDecompress "libbz2 (bzip2)")
use_if_present(ARCHIVE archive.h archive archive_read_support_format_rar5
               "libarchive (archives in scan)")
use_if_present(ICONV iconv.h iconv iconv_open "iconv (legacy encodings)")

list(JOIN built_in ", " built_in)
if(NOT built_in)
  set(built_in "no optional library")
endif()
set_source_files_properties(main.c PROPERTIES COMPILE_DEFINITIONS "CLI_BUILT_IN=\"${built_in}\"")
