add_executable(kernel_test main.c ../core/families.c ../core/named_cases.c ../core/samples.c)
target_link_libraries(kernel_test PRIVATE test_support)

add_test(NAME kernel/${HAYRAKE_TEST_KERNEL} COMMAND kernel_test 50)
set_tests_properties(kernel/${HAYRAKE_TEST_KERNEL} PROPERTIES
  ENVIRONMENT HAYRAKE_CPU=${HAYRAKE_TEST_KERNEL} TIMEOUT 600)
