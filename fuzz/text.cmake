find_package(ICU REQUIRED COMPONENTS uc i18n)
target_sources(fuzz_text PRIVATE ../tests/text/analysis.c ../tests/text/properties.c
  ../tests/text/reference.c ../tests/text/trial.c)
target_link_libraries(fuzz_text PRIVATE ICU::uc ICU::i18n)
