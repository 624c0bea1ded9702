find_package(ICU REQUIRED COMPONENTS uc)
target_sources(fuzz_text PRIVATE ../tests/text/reference.c ../tests/text/trial.c)
target_link_libraries(fuzz_text PRIVATE ICU::uc)
