/* Each depth has a *layer*, which holds one content at a time. A layer pulls its bytes from the one
 * above it, through a decompressor or an archive, and every layer matches the bytes that pass it:
 *
 *     logs.tar.gz  ->  gzip  ->  the tar  ->  libarchive  ->  app.log
 *       layer 0                  layer 1                      layer 2
 *
 * Reading app.log thus scans all three, each byte once, and nothing is stored. The price is a
 * scanner for each depth. Only zip, 7z and programs, which have tables at their ends, are kept
 * whole first (content.h).
 *
 * Whatever ends a layer's bytes early records a shortfall, so a file without one was searched to
 * its last unpacked byte. */
#include "commands/scan/unpack.h"

#include "base/progress.h"
#include "commands/scan/archive.h"
#include "commands/scan/program.h"
#include "input/compression/decompress.h"

#include <inttypes.h>
#include <stdlib.h>

/* The default limit on unpacked bytes. It lets through a large file that is packed as well as logs
 * are. Most bombs are tiny files, and a lower limit for those stops them within a few seconds. */
#define LEAST_UNPACKED_LIMIT (UINT64_C(4) << 30)
enum { UNPACKED_PER_FILE_BYTE = 200, TINY_FILE = 256 << 10, TINY_FILE_LIMIT = 1 << 30 };

/* For the contents of all layers together. More spares temporary files. */
enum { MEMORY_FOR_CONTENTS = 64 << 20 };

/* Deeper layers seldom hold enough to repay a set of threads each. */
enum { LAYERS_WITH_THREADS = 3 };

typedef struct {
    scan_unpacker *unpacker;
    unsigned depth;
    size_t name_length; /* the content's name is so much of the unpacker's */
    scan_content content;
    scan_matching *matching;
    scan_program program;
    cli_decompressor *decompressor; /* one of these two supplies the next layer */
    scan_archive *archive;
} layer;

struct scan_unpacker {
    const scan_signatures *signatures;
    scan_limits limits;
    unsigned threads;
    scan_on_hit *on_hit;
    void *context;
    layer *layers[SCAN_DEEPEST + 1];
    size_t spare_memory;
    uint64_t begun;      /* files and members, ever */
    uint64_t *last_hits; /* by signature: what `begun` was when it was last reported */

    /* Of the current file. */
    cli_output name; /* of the deepest member: each part, after a separator */
    scan_hits hits;  /* not yet reported; those of the deepest member are last */
    uint64_t members, unpacked;
    bool stopped; /* by a limit: nothing more is unpacked */
    char *reason, *member;
};

static void scan_layer(layer *self, scan_supply supply, bool decompressed);

/* ---- Shortfalls and limits ------------------------------------------------------------------- */

static hl_chunk member_name(const scan_unpacker *unpacker, size_t length)
{
    return hl_after(hl_first(cli_collected(&unpacker->name), length), length > 0);
}

static CLI_PRINTF(2) void fall_short(const layer *where, const char *format, ...)
{
    scan_unpacker *unpacker = where->unpacker;
    if (unpacker->reason)
        return;
    va_list arguments;
    va_start(arguments, format);
    unpacker->reason = cli_format_list(format, arguments);
    va_end(arguments);
    hl_chunk member = member_name(unpacker, where->name_length);
    unpacker->member = cli_format("%.*s", (int)member.length, member.bytes);
}

static void stop_at_limit(scan_unpacker *unpacker, uint64_t limit, const char *things,
                          const char *option)
{
    fall_short(unpacker->layers[0], "it unpacks to more than %" PRIu64 " %s; raise %s", limit,
               things, option);
    unpacker->stopped = true;
}

static uint64_t most_unpacked(const scan_unpacker *unpacker)
{
    if (unpacker->limits.bytes != SCAN_BY_FILE_SIZE)
        return unpacker->limits.bytes;
    uint64_t size = scan_content_size(&unpacker->layers[0]->content);
    if (size < TINY_FILE)
        return TINY_FILE_LIMIT;
    uint64_t most = size * UNPACKED_PER_FILE_BYTE;
    return most > LEAST_UNPACKED_LIMIT ? most : LEAST_UNPACKED_LIMIT;
}

/* ---- From a layer to the next ---------------------------------------------------------------- */

static layer *layer_at(scan_unpacker *unpacker, unsigned depth)
{
    if (!unpacker->layers[depth]) {
        layer *made = unpacker->layers[depth] = cli_allocate(1, sizeof *made);
        made->unpacker = unpacker;
        made->depth = depth;
        made->content.spare_memory = &unpacker->spare_memory;
        made->matching = scan_matching_new(unpacker->signatures,
                                           depth < LAYERS_WITH_THREADS ? unpacker->threads : 1);
    }
    layer *found = unpacker->layers[depth];
    found->name_length = cli_output_length(&unpacker->name);
    return found;
}

/* The supply of the layer below `context`. */
static size_t pull_unpacked(void *context, char *buffer, size_t capacity)
{
    layer *self = context;
    scan_unpacker *unpacker = self->unpacker;
    if (unpacker->stopped)
        return 0;
    size_t length = self->archive ? scan_archive_read(self->archive, buffer, capacity)
                                  : cli_decompress(self->decompressor, buffer, capacity);
    const char *fault = self->archive ? scan_archive_fault(self->archive)
                                      : cli_decompressor_error(self->decompressor);
    if (fault)
        fall_short(unpacker->layers[self->depth + 1], "%s", fault);
    cli_progress_advance(length);
    unpacker->unpacked += length;
    if (unpacker->unpacked > most_unpacked(unpacker))
        stop_at_limit(unpacker, most_unpacked(unpacker), "bytes", "--max-size");
    return length;
}

static scan_supply supply_from(layer *self)
{
    return (scan_supply){pull_unpacked, self, .file = -1};
}

/* ---- Names and their hits -------------------------------------------------------------------- */

static int by_signature(const void *left, const void *right)
{
    const scan_hit *a = left;
    const scan_hit *b = right;
    if (a->signature != b->signature)
        return a->signature < b->signature ? -1 : 1;
    return a->decompressed - b->decompressed;
}

static int by_name(const void *left, const void *right)
{
    int order = cli_compare(((const scan_hit *)left)->name, ((const scan_hit *)right)->name);
    return order ? order : by_signature(left, right);
}

/* Leaves one hit for each name, in the order of the signatures, and gives their number. */
static size_t merge_hits(scan_hit *hits, size_t count)
{
    qsort(hits, count, sizeof *hits, by_name);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (!hl_same(hits[kept - 1].name, hits[i].name))
            hits[kept++] = hits[i];
    qsort(hits, kept, sizeof *hits, by_signature);
    return kept;
}

/* A file or member has the hits of its own layer, and of those that it decompresses to. */
static void scan_and_report(layer *self, scan_supply supply)
{
    scan_unpacker *unpacker = self->unpacker;
    size_t first = unpacker->hits.count;
    uint64_t number = ++unpacker->begun;
    scan_layer(self, supply, false);
    if (unpacker->hits.count == first)
        return;
    scan_hit *hits = unpacker->hits.items + first;
    size_t count = merge_hits(hits, unpacker->hits.count - first);
    for (size_t i = 0; i < count; i++) {
        /* A member that is stored as it is shows in the bytes of its archive too. */
        if (unpacker->last_hits[hits[i].signature] > number)
            continue;
        unpacker->last_hits[hits[i].signature] = unpacker->begun;
        unpacker->on_hit(unpacker->context, member_name(unpacker, self->name_length), &hits[i]);
    }
    unpacker->hits.count = first;
}

/* ---- Containers ------------------------------------------------------------------------------ */

static bool may_open(const layer *self)
{
    scan_unpacker *unpacker = self->unpacker;
    if (self->depth >= unpacker->limits.depth)
        fall_short(unpacker->layers[0],
                   "it is packed more than %" PRIu64 " deep; raise --max-depth",
                   unpacker->limits.depth);
    else
        cli_progress_forget_total();
    return self->depth < unpacker->limits.depth && !unpacker->stopped;
}

static void scan_decompressed(layer *self)
{
    scan_layer(layer_at(self->unpacker, self->depth + 1), supply_from(self), true);
}

static void scan_member(layer *self, const char *name)
{
    scan_unpacker *unpacker = self->unpacker;
    if (++unpacker->members > unpacker->limits.members) {
        stop_at_limit(unpacker, unpacker->limits.members, "members", "--max-members");
        return;
    }
    cli_put_char(&unpacker->name, SCAN_MEMBER_SEPARATOR);
    cli_put_text(&unpacker->name, name);
    scan_and_report(layer_at(unpacker, self->depth + 1), supply_from(self));
    unpacker->name.cursor = unpacker->name.start + self->name_length;
}

static void scan_members(layer *self, const scan_format *format)
{
    if (!may_open(self))
        return;
    self->archive = scan_archive_open(format, &self->content);
    for (const char *name = ""; name && !self->unpacker->stopped;) {
        name = scan_archive_next(self->archive);
        const char *fault = scan_archive_fault(self->archive);
        if (fault)
            fall_short(self, "%s", fault);
        if (name && format->is_compression)
            scan_decompressed(self);
        else if (name)
            scan_member(self, name);
    }
    scan_archive_close(self->archive);
    self->archive = NULL;
}

/* A zip is read from its end, so anything may come before it, such as the program that extracts
 * it. */
static void scan_appended_zip(layer *self)
{
    const scan_content *content = &self->content;
    hl_chunk tail = {content->tail, content->tail_length};
    if (!scan_find_zip_end(tail, scan_content_size(content)).is_last)
        return;
    if (scan_content_is_kept(content))
        scan_members(self, scan_zip_format);
    else
        fall_short(self, "it ends in a zip, which cannot be read from a stream; scan it as a file "
                         "of its own");
}

/* ---- One content ----------------------------------------------------------------------------- */

static void match_chunk(void *matching, hl_chunk chunk)
{
    scan_matching_feed(matching, chunk);
}

static void begin_matching(layer *self, bool packed, bool seeks)
{
    scan_content *content = &self->content;
    hl_chunk head = scan_content_head(content);
    scan_target target = scan_target_of(head);
    if (packed && target == SCAN_TARGET_TEXT)
        target = SCAN_TARGET_ANY;
    bool is_program = target == SCAN_TARGET_PE || target == SCAN_TARGET_ELF;
    /* Programs and scripts are what a zip is usually appended to. */
    if (seeks || (!packed && (is_program || hl_starts_with(head, "#!"))))
        scan_content_keep(content);
    if (is_program)
        scan_read_program(&self->program, content, target);
    scan_matching_begin(self->matching, target, is_program ? &self->program.places : NULL);
    scan_content_watch(content, match_chunk, self->matching);
}

static void scan_layer(layer *self, scan_supply supply, bool decompressed)
{
    scan_content *content = &self->content;
    scan_content_open(content, supply);
    const scan_format *format = scan_format_of(scan_content_head(content));
    cli_source source = {.pull = scan_content_pull, .context = content};
    self->decompressor = format ? NULL : cli_decompressor_new(&source);
    bool packed = format || self->decompressor;
    bool seeks = format && format->seeks;

    begin_matching(self, packed, seeks);
    if (self->decompressor && may_open(self))
        scan_decompressed(self);
    else if (format && !seeks)
        scan_members(self, format);
    cli_decompressor_free(self->decompressor);
    scan_content_drain(content);
    scan_matching_finish(self->matching, decompressed, &self->unpacker->hits);

    if (seeks && !content->error)
        scan_members(self, format);
    else if (!packed)
        scan_appended_zip(self);
    if (content->error)
        fall_short(self, "%s", content->error);
    scan_content_close(content);
}

/* ---- The unpacker ---------------------------------------------------------------------------- */

scan_shortfall scan_unpack(scan_unpacker *unpacker, scan_supply file)
{
    free(unpacker->reason);
    free(unpacker->member);
    unpacker->reason = unpacker->member = NULL;
    unpacker->members = unpacker->unpacked = 0;
    unpacker->stopped = false;
    scan_and_report(layer_at(unpacker, 0), file);
    return (scan_shortfall){unpacker->reason, unpacker->member};
}

scan_unpacker *scan_unpacker_new(const scan_signatures *signatures, scan_limits limits,
                                 unsigned threads, scan_on_hit *on_hit, void *context)
{
    scan_unpacker *made = cli_allocate(1, sizeof *made);
    *made = (scan_unpacker){signatures, limits,  threads,
                            on_hit,     context, .spare_memory = MEMORY_FOR_CONTENTS};
    made->last_hits = cli_allocate(signatures->count, sizeof *made->last_hits);
    return made;
}

void scan_unpacker_free(scan_unpacker *unpacker)
{
    for (size_t depth = 0; depth <= SCAN_DEEPEST && unpacker->layers[depth]; depth++) {
        layer *each = unpacker->layers[depth];
        scan_content_free(&each->content);
        scan_matching_free(each->matching);
        free(each->program.sections);
        free(each);
    }
    cli_output_free(&unpacker->name);
    free(unpacker->hits.items);
    free(unpacker->last_hits);
    free(unpacker->reason);
    free(unpacker->member);
    free(unpacker);
}
