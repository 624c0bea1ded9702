target_sources(fuzz_image PRIVATE ../tests/image/crafting.c ../tests/image/images.c)
