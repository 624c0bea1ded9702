# ICU is the independent source of expected values; the product does not link it.
find_package(ICU REQUIRED COMPONENTS uc)
target_link_libraries(text_test_settings INTERFACE ICU::uc)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME text/tables
  COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/scripts/make_unicode_tables.py --check)
set_tests_properties(text/tables PROPERTIES LABELS text SKIP_RETURN_CODE 77)
