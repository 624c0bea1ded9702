target_sources(fuzz_image PRIVATE ../tests/image/crafting.c ../tests/image/forging.c
  ../tests/image/images.c)
