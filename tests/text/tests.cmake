# ICU is the independent source of expected values; the product does not link it.
find_package(ICU REQUIRED COMPONENTS uc i18n)
target_link_libraries(text_test_settings INTERFACE ICU::uc ICU::i18n)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME text/tables
  COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/scripts/make_unicode_tables.py --check)
set_tests_properties(text/tables PROPERTIES LABELS text SKIP_RETURN_CODE 77)

find_file(NORMALIZATION_TEST NormalizationTest.txt.bz2 PATHS /usr/share/unicode REQUIRED)
set(unpacked ${CMAKE_CURRENT_BINARY_DIR}/NormalizationTest.txt)
execute_process(COMMAND bzip2 -dc ${NORMALIZATION_TEST} OUTPUT_FILE ${unpacked}
  COMMAND_ERROR_IS_FATAL ANY)
target_compile_definitions(text_test_settings INTERFACE NORMALIZATION_TEST="${unpacked}")
