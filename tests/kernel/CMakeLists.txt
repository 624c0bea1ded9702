add_library(core_cases STATIC ../core/families.c ../core/named_cases.c ../core/samples.c)
target_link_libraries(core_cases PUBLIC test_support)

add_executable(kernel_test main.c)
target_link_libraries(kernel_test PRIVATE core_cases)
add_test(NAME kernel/${HAYRAKE_TEST_KERNEL} COMMAND kernel_test 50)
set_tests_properties(kernel/${HAYRAKE_TEST_KERNEL} PROPERTIES
  ENVIRONMENT HAYRAKE_CPU=${HAYRAKE_TEST_KERNEL} TIMEOUT 600)

add_executable(text_kernel_test text.c)
target_link_libraries(text_kernel_test PRIVATE test_support)
add_test(NAME kernel/${HAYRAKE_TEST_KERNEL}-text COMMAND text_kernel_test ${HAYRAKE_TEST_KERNEL})

# `make test-kernels` compares this file between the builds.
add_executable(save_samples save.c)
target_link_libraries(save_samples PRIVATE core_cases)
add_custom_command(OUTPUT samples.hrk DEPENDS save_samples COMMAND save_samples > samples.hrk)
add_custom_target(saved_samples ALL DEPENDS samples.hrk)
