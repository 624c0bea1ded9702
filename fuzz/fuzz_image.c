/* The loader, with the checksum made right, and then every call on whatever it accepts. */
#include "../tests/image/crafting.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    try_crafted(data, size);
    return 0;
}
