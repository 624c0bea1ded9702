# `cpack` makes a Debian package, and `cpack --config CPackSourceConfig.cmake` a source archive.

set(CPACK_PACKAGE_CONTACT "The Hayrake authors")
set(CPACK_PACKAGE_DESCRIPTION "An Aho-Corasick automaton as a C library and a command, for keyword
filtering, DNA motifs and byte signatures.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_GENERATOR DEB)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION text)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS graphviz)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

# The patterns meet whole paths, so they are anchored: the checkout may lie under any name.
string(REGEX REPLACE "[][+.*?()^$|\\]" "\\\\\\0" root "${PROJECT_SOURCE_DIR}")
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME hayrake-${PROJECT_VERSION})
set(CPACK_SOURCE_IGNORE_FILES
  "^${root}/(\\.git|build[^/]*|dist|js/dist|node_modules|\\.venv)(/|$)"
  "^${root}/(.*/)?(__pycache__|\\.[a-z]+_cache|\\.hypothesis|target)(/|$)")

include(CPack)
