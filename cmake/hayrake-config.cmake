# Defines hayrake::hayrake (shared) and hayrake::hayrake_static.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/hayrake-targets.cmake)
