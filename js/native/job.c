/* A scanner at work for JavaScript: it is fed from the inbox, and gathers the output. A function
 * that gives replacements may start another search, so a job shares no buffer with another. */
#include "position.h"

#include <stdlib.h>

/* In the order of src/wasm.ts. */
typedef enum { FIND, COUNT, MASK, REPLACE_BY_LABEL, REPLACE_BY_STRING, REPLACE_BY_FUNCTION } task;

/* What JavaScript says about a piece. */
enum { IS_STRING = 1 << 0, BEGINS_JOB = 1 << 1, ENDS_TEXT = 1 << 2 };

enum { STRING_FLAGS = HAYRAKE_CHAR_OFFSETS | HAYRAKE_SURROGATES };

/* Offsets count from the start of the current piece, so they are small, and may be negative. */
typedef struct {
    int32_t start, end;
    uint32_t pattern;
} piece_match;

typedef struct {
    /* JavaScript knows where these three lie. */
    buffer output;   /* piece_matches, or the rewritten text */
    buffer inserted; /* the mask, or the current replacement */
    buffer groups;   /* a bitmap, or empty for all */

    buffer text;
    const hayrake_matcher *matcher;
    hayrake_scanner *scanners[STRING_FLAGS + 1]; /* by their flags; made when first needed */
    bool is_limited[STRING_FLAGS + 1];           /* to some groups */
    hayrake_scanner *scanner;
    task task;
    hayrake_mode mode;
    size_t most; /* FIND stops once the piece has given more matches than this */
    bool has_enough;
    position *at; /* a stream's, or `own` */
    position own;
    uint64_t piece_start;
} job;

/* Puts the replacement in the job's `inserted`, or returns false if the function threw. */
bool IMPORT(choose)(int32_t start, int32_t end, uint32_t pattern);

job *EXPORT(job_new)(const hayrake_matcher *matcher)
{
    job *self = malloc(sizeof *self);
    if (self)
        *self = (job){.matcher = matcher};
    else
        described(HAYRAKE_ERROR_MEMORY);
    return self;
}

void EXPORT(job_free)(job *self)
{
    for (size_t flags = 0; flags <= STRING_FLAGS; flags++)
        hayrake_scanner_free(self->scanners[flags]);
    buffer_free(&self->output);
    buffer_free(&self->inserted);
    buffer_free(&self->text);
    buffer_free(&self->groups);
    buffer_free(&self->own.taken.pairs);
    free(self);
}

/* `stream` is NULL for a whole text. */
void EXPORT(job_set)(job *self, position *stream, task wanted, hayrake_mode mode, size_t most)
{
    self->task = wanted;
    self->mode = mode;
    self->most = most;
    buffer_clear(&self->inserted);
    self->groups.length = 0;
    self->at = stream ? stream : &self->own;
    position_reset(&self->own);
}

static piece_match within_piece(const job *self, const hayrake_match *match)
{
    uint64_t start = position_units(self->at, match->start);
    uint64_t end = position_units(self->at, match->start + match->length);
    return (piece_match){(int32_t)(start - self->piece_start), (int32_t)(end - self->piece_start),
                         match->pattern};
}

static int gather_matches(const hayrake_match *matches, size_t count, void *context)
{
    job *self = context;
    piece_match *room = buffer_reserve(&self->output, count * sizeof *room);
    if (!room)
        return 1;
    for (size_t i = 0; i < count; i++)
        room[i] = within_piece(self, &matches[i]);
    self->output.length += count * sizeof *room;
    self->has_enough = self->output.length / sizeof *room > self->most;
    return self->has_enough;
}

static int gather_text(const void *bytes, size_t length, void *context)
{
    return buffer_write(bytes, length, &((job *)context)->output);
}

static const char *inserted_bytes(const job *self)
{
    return self->inserted.bytes ? (const char *)self->inserted.bytes : "";
}

static int choose_replacement(const hayrake_match *match, const char **replacement, size_t *length,
                              void *context)
{
    job *self = context;
    if (self->task == REPLACE_BY_FUNCTION) {
        piece_match given = within_piece(self, match);
        buffer_clear(&self->inserted);
        if (!choose(given.start, given.end, given.pattern))
            return 1;
    }
    *replacement = inserted_bytes(self);
    *length = self->inserted.length;
    return 0;
}

static hayrake_status pick_scanner(job *self, uint32_t flags)
{
    hayrake_scanner_options options = {.size = sizeof options, .flags = flags};
    hayrake_status status = HAYRAKE_OK;
    if (!self->scanners[flags])
        status = hayrake_scanner_new(self->matcher, &options, &self->scanners[flags], NULL);
    self->scanner = self->scanners[flags];
    const uint8_t *groups = self->groups.length ? self->groups.bytes : NULL;
    if (status == HAYRAKE_OK && (groups || self->is_limited[flags]))
        status = hayrake_limit_groups(self->scanner, groups, 8 * self->groups.length);
    if (status == HAYRAKE_OK)
        self->is_limited[flags] = groups != NULL;
    return status;
}

static hayrake_status begin(job *self, uint32_t flags)
{
    hayrake_status status = pick_scanner(self, flags);
    if (status != HAYRAKE_OK)
        return status;
    hayrake_scanner *scanner = self->scanner;
    switch (self->task) {
    case FIND:
        return hayrake_begin_find(scanner, self->mode, gather_matches, self);
    case COUNT:
        return hayrake_begin_count(scanner, self->mode);
    case MASK:
        return hayrake_begin_mask(scanner, inserted_bytes(self), self->inserted.length, gather_text,
                                  self);
    case REPLACE_BY_LABEL:
        return hayrake_begin_replace(scanner, self->mode, NULL, gather_text, self);
    default:
        return hayrake_begin_replace(scanner, self->mode, choose_replacement, gather_text, self);
    }
}

/* Counting characters takes time, so it is spared where no offset shows or all are bytes. */
static uint32_t scanner_flags(const job *self, size_t count, uint32_t piece)
{
    bool is_whole_ascii = !self->at->flow && (piece & ENDS_TEXT) && self->text.length == count;
    if (!(piece & IS_STRING) || is_whole_ascii)
        return 0;
    bool shows_offsets = self->task == FIND || self->task == REPLACE_BY_FUNCTION;
    return shows_offsets ? STRING_FLAGS : HAYRAKE_SURROGATES;
}

static bool take_piece(job *self, size_t count, bool is_string)
{
    position *at = self->at;
    self->piece_start = position_units(at, at->taken.characters);
    self->text.length = 0;
    self->has_enough = false;
    buffer_clear(&self->output);
    if (at->partial_length > 0 && !buffer_append(&self->output, at->partial, at->partial_length))
        return false;
    if (is_string)
        return take_string(&self->text, count, &at->taken);
    at->taken.bytes += count;
    at->taken.characters += count;
    return take_bytes(&self->text, count);
}

static hayrake_status scan(job *self, bool last)
{
    const buffer *text = &self->text;
    if (!self->at->flow)
        return (last ? hayrake_finish : hayrake_feed)(self->scanner, text->bytes, text->length);
    return (last ? hayrake_flow_finish : hayrake_flow_feed)(self->at->flow, self->scanner,
                                                            text->bytes, text->length, self);
}

static uint64_t settled(const job *self)
{
    return self->at->flow ? hayrake_flow_settled(self->at->flow) : hayrake_settled(self->scanner);
}

/* Searches the `count` bytes or units of the inbox. Gives HAYRAKE_STOPPED if FIND has enough. */
hayrake_status EXPORT(job_feed)(job *self, size_t count, uint32_t piece)
{
    if (!take_piece(self, count, piece & IS_STRING))
        return described(HAYRAKE_ERROR_MEMORY);
    hayrake_status status =
        piece & BEGINS_JOB ? begin(self, scanner_flags(self, count, piece)) : HAYRAKE_OK;
    if (status == HAYRAKE_OK)
        status = scan(self, piece & ENDS_TEXT);
    if (status != HAYRAKE_OK)
        return self->has_enough ? HAYRAKE_STOPPED : described(status);
    if ((piece & IS_STRING) && !(piece & ENDS_TEXT)) {
        position_settle(self->at, settled(self));
        if (self->task >= MASK)
            position_hold_partial(self->at, &self->output);
    }
    return HAYRAKE_OK;
}

/* The output is the number of matches and then, for `ids` patterns, that of each. */
hayrake_status EXPORT(job_take_counts)(job *self, size_t ids)
{
    size_t length = (ids + 1) * sizeof(uint64_t);
    buffer_clear(&self->output);
    uint64_t *counts = buffer_reserve(&self->output, length);
    if (!counts)
        return described(HAYRAKE_ERROR_MEMORY);
    hayrake_totals totals = {0};
    hayrake_status status = hayrake_take_counts(self->scanner, ids ? counts + 1 : NULL, &totals);
    counts[0] = totals.matches;
    self->output.length = length;
    return described(status);
}
