/* An input is a source, then perhaps a decompressor, then perhaps a decoder. */
#include "input/input.h"

#include "input/compression/decompress.h"
#include "input/compression/read_ahead.h"
#include "input/encoding/decode.h"
#include "input/encoding/decomposed.h"
#include "lists/encodings.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Larger saves system calls; smaller leaves more of the cache to the matcher. */
enum { CHUNK_SIZE = 120 << 10 };

typedef struct cli_input_state {
    cli_input input;
    char *path;
    cli_source source;
    cli_decompressor *decompressor;
    cli_read_ahead *ahead; /* if set, it alone uses those two until it has ended */
    unsigned flags;
    bool unreadable; /* the error is one of the file, and not of what it holds */
    bool encoding_unknown;
    cli_legacy_watch watch;
    size_t watched_for_marks;
    hl_chunk decoded; /* and not yet handed on */
    bool decoder_ended;
    char *chunk;
} input_state;

/* A second reader would find it empty, and say that nothing matches. */
static void claim_standard_input(cli_input *input, unsigned flags)
{
    static atomic_bool held_list;
    if (held_list)
        cli_input_fail(input, "it was already read as a list; give the list or the text as a file");
    else
        held_list = flags & CLI_AS_LIST;
}

/* Once the layers below have no more bytes, takes over the reason if that is an error. */
static void adopt_error(input_state *state)
{
    cli_input *input = &state->input;
    const char *error = state->source.error;
    if (!error && state->decompressor)
        error = cli_decompressor_error(state->decompressor);
    if (error && !input->error) {
        cli_input_fail(input, "%s", error);
        state->unreadable = error == state->source.error;
    }
}

static void open_source(input_state *state, const char *path, unsigned flags)
{
    cli_input *input = &state->input;
    cli_source *source = &state->source;
    cli_source_open(source, path);
    input->path = state->path = cli_format("%s", source->standard ? "(standard input)" : path);
    input->descriptor = source->descriptor;
    input->standard = source->standard;
    input->live = source->live;
    input->size = source->size;
    adopt_error(state);
    /* Searching the file that takes the results would never end. */
    if (source->takes_output && !(flags & CLI_MAY_BE_OUTPUT)) {
        cli_input_fail(input, "this input is also the output; write to another file");
        state->unreadable = true;
    }
    if (input->standard)
        claim_standard_input(input, flags);
}

cli_input *cli_input_open(const char *path, unsigned flags)
{
    input_state *state = cli_allocate(1, sizeof *state);
    cli_input *input = &state->input;
    input->state = state;
    state->flags = flags;
    input->chunk_size = CHUNK_SIZE;
    open_source(state, path, flags);
    if ((flags & CLI_DECOMPRESS) && !input->error)
        state->decompressor = cli_decompressor_new(&state->source);
    input->compressed = state->decompressor != NULL;
    state->encoding_unknown = flags & (CLI_DECODE | CLI_PICK_DECODER);
    return input;
}

bool cli_input_decompress_ahead(cli_input *input)
{
    input_state *state = input->state;
    if (state->decompressor && !input->live && !state->ahead)
        state->ahead = cli_read_ahead_new(state->decompressor);
    return state->ahead != NULL;
}

static size_t read_undecoded(input_state *state, char *buffer, size_t capacity)
{
    if (state->input.error)
        return 0;
    size_t length;
    if (state->ahead)
        length = cli_read_ahead_take(state->ahead, buffer, capacity);
    else if (state->decompressor)
        length = cli_decompress(state->decompressor, buffer, capacity);
    else
        length = cli_source_read(&state->source, buffer, capacity);
    if (length == 0)
        adopt_error(state);
    return length;
}

/* Reads the first bytes, and picks the decoder by them. */
static size_t read_head(input_state *state, char *buffer, size_t capacity)
{
    size_t length = 0, added;
    do {
        added = read_undecoded(state, buffer + length, capacity - length);
        length += added;
    } while (added > 0 && hl_mark_is_open((hl_chunk){buffer, length}));
    if (length > 0)
        state->input.decoder =
            cli_decoder_new(state->path, (hl_chunk){buffer, length}, &state->watch);
    state->encoding_unknown = false;
    return length;
}

static size_t read_decoded(cli_input *input, char *buffer, size_t capacity)
{
    input_state *state = input->state;
    if (input->tied && (input->live || cli_stdout_is_watched()))
        cli_flush(input->tied);
    while (state->decoded.length == 0) {
        if (state->decoder_ended)
            return 0;
        size_t length = state->encoding_unknown ? read_head(state, buffer, capacity)
                                                : read_undecoded(state, buffer, capacity);
        cli_watch_for_legacy(&state->watch, state->path, (hl_chunk){buffer, length});
        if (!input->decoder || !(state->flags & CLI_DECODE))
            return length;
        state->decoder_ended = length == 0;
        state->decoded = cli_decode(input->decoder, (hl_chunk){buffer, length}, length == 0);
    }
    size_t length = hl_first(state->decoded, capacity).length;
    memmove(buffer, state->decoded.bytes, length);
    state->decoded = hl_after(state->decoded, length);
    return length;
}

size_t cli_input_read_into(cli_input *input, char *buffer, size_t capacity)
{
    input_state *state = input->state;
    size_t length = read_decoded(input, buffer, capacity);
    bool only_ascii_so_far = state->watch.active && !state->watch.cut;
    if ((state->flags & (CLI_DECODE | CLI_PICK_DECODER)) && !only_ascii_so_far &&
        cli_patterns_are_beyond_ascii())
        cli_watch_for_decomposed(&state->watched_for_marks, state->path,
                                 (hl_chunk){buffer, length});
    return length;
}

bool cli_input_read(cli_input *input, hl_chunk *chunk)
{
    input_state *state = input->state;
    if (!state->chunk)
        state->chunk = cli_resize(NULL, input->chunk_size, 1);
    *chunk = (hl_chunk){state->chunk, cli_input_read_into(input, state->chunk, input->chunk_size)};
    return chunk->length > 0;
}

void cli_input_fail(cli_input *input, const char *format, ...)
{
    if (input->error)
        return;
    va_list arguments;
    va_start(arguments, format);
    input->error = cli_format_list(format, arguments);
    va_end(arguments);
}

void cli_input_forget_error(cli_input *input)
{
    free(input->error);
    input->error = NULL;
}

bool cli_input_close(cli_input *input)
{
    input_state *state = input->state;
    bool whole = !input->error;
    if (!whole && state->unreadable && (state->flags & CLI_QUIET_IF_UNREADABLE))
        cli_fail_silently();
    else if (!whole)
        cli_error("%s: %s", input->path, input->error);
    cli_decoder_free(input->decoder);
    cli_read_ahead_free(state->ahead);
    cli_decompressor_free(state->decompressor);
    cli_source_close(&state->source);
    free(input->error);
    free(state->chunk);
    free(state->path);
    free(state);
    return whole;
}
