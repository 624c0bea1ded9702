/* Any file, as an archive or a program: it is read to its end, whatever its members do, and
 * if it holds the marker as it is, that is found. */
#include "commands/scan/lines.h"
#include "commands/scan/unpack.h"
#include "support/require.h"

static const char *const LINES[] = {
    "Marker=6d61726b6572",
    "Text:7:*:61206d61726b6572",
    "Pe;Target:1;0|1|2|3;EP+0,99:6d61;EP-4:6d61;SE0:6d61;SL+2:6d61",
    "Elf;Target:6;0|1|2;EP+0,99:6d61;S1+0:6d61;SE2:6d61",
};

typedef struct {
    hl_chunk rest;
    size_t most;
} supply;

static size_t pull(void *context, char *buffer, size_t capacity)
{
    supply *self = context;
    size_t length = hl_first(hl_first(self->rest, self->most), capacity).length;
    memcpy(buffer, self->rest.bytes, length);
    self->rest = hl_after(self->rest, length);
    return length;
}

static size_t markers;

static void count_marker(void *context, hl_chunk member, const scan_hit *hit)
{
    (void)context;
    REQUIRE(!hl_holds(member, '\0'));
    markers += hit->signature == 0;
}

/* It serves all inputs, as it serves all files. */
static scan_unpacker *the_unpacker(void)
{
    static scan_signatures signatures;
    static scan_unpacker *unpacker;
    if (unpacker)
        return unpacker;
    for (size_t i = 0; i < sizeof LINES / sizeof *LINES; i++)
        REQUIRE(!scan_add_typed(&signatures, LINES[i]));
    REQUIRE(!scan_signatures_compile(&signatures));
    scan_limits limits = {.depth = 4, .members = 50, .bytes = 1 << 20};
    return unpacker = scan_unpacker_new(&signatures, limits, 1, count_marker, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    supply file = {{(const char *)data, size}, size % 2 ? 7 : SIZE_MAX};
    markers = 0;
    scan_shortfall shortfall = scan_unpack(the_unpacker(), (scan_supply){pull, &file, .file = -1});
    REQUIRE(file.rest.length == 0);
    REQUIRE(!shortfall.reason == !shortfall.member);
    REQUIRE(markers > 0 || !hl_mentions((hl_chunk){(const char *)data, size}, "marker"));
    return 0;
}
