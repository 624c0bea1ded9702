target_sources(fuzz_edits PRIVATE ../tests/service/model.c)
