# Each fuzz_NAME.c is a libFuzzer target with seeds in corpus/NAME. Its test runs those and then a
# few seconds of inputs from a fixed seed. An optional NAME.cmake adds to the target `fuzz_NAME`.

file(GLOB names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} fuzz_*.c)
list(TRANSFORM names REPLACE "^fuzz_(.*)\\.c$" "\\1")

add_custom_target(fuzzers)
foreach(name ${names})
  add_executable(fuzz_${name} fuzz_${name}.c)
  add_dependencies(fuzzers fuzz_${name})
  target_include_directories(fuzz_${name} PRIVATE ../src ../cli)
  target_link_libraries(fuzz_${name} PRIVATE $<TARGET_NAME_IF_EXISTS:hayrake_cli> test_support)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  include(${CMAKE_CURRENT_SOURCE_DIR}/${name}.cmake OPTIONAL)

  # Given files rather than a folder, libFuzzer saves nothing, so every run starts alike.
  file(GLOB seeds CONFIGURE_DEPENDS corpus/${name}/*)
  list(JOIN seeds "," seeds)
  add_test(NAME fuzz/${name} COMMAND fuzz_${name} -seed=1 -max_total_time=5 -timeout=60
           -close_fd_mask=3 -seed_inputs=${seeds})
  set_tests_properties(fuzz/${name} PROPERTIES LABELS fuzz TIMEOUT 300)
endforeach()
