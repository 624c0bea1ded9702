# The reader of pattern lists, for the command and the packages. It is not installed.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(hayrake_lists STATIC EXCLUDE_FROM_ALL ${sources})
target_include_directories(hayrake_lists INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(hayrake_lists PUBLIC hayrake_static)
set_target_properties(hayrake_lists PROPERTIES
  POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
