#include "guard.h"

#include "require.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

guarded_bytes guard_copy(const void *bytes, size_t length, guard_side side)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t body_length = (length + page - 1) / page * page;
    size_t mapping_length = page + body_length + page;
    char *mapping = mmap(NULL, mapping_length, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    REQUIRE(mapping != MAP_FAILED);

    char *body = mapping + page;
    char *copy = side == GUARD_BEFORE ? body : body + body_length - length;
    if (length) {
        REQUIRE(mprotect(body, body_length, PROT_READ | PROT_WRITE) == 0);
        memcpy(copy, bytes, length);
        REQUIRE(mprotect(body, body_length, PROT_READ) == 0);
    }
    return (guarded_bytes){copy, mapping, mapping_length};
}

void guard_free(guarded_bytes *guarded)
{
    REQUIRE(munmap(guarded->mapping, guarded->mapping_length) == 0);
    *guarded = (guarded_bytes){0};
}
