#include "input/list/list.h"

#include "input/encoding/charset.h"
#include "input/input.h"

#include <stdlib.h>

#ifdef CLI_HAS_ZLIB
#define ZLIB_CONST
#include <zlib.h>
#endif

enum { READ_BYTES = 64 << 10 }; /* the least that one read asks for */

#ifdef CLI_HAS_ZLIB
static hl_outcome inflate_part(void *context, hl_chunk source, char *bytes, size_t length)
{
    (void)context;
    z_stream stream = {.next_in = (const Bytef *)source.bytes, .avail_in = (uInt)source.length};
    stream.next_out = (Bytef *)bytes;
    stream.avail_out = (uInt)length;
    int result = inflateInit2(&stream, -MAX_WBITS);
    if (result == Z_OK) {
        result = inflate(&stream, Z_FINISH);
        inflateEnd(&stream);
    }
    if (result == Z_MEM_ERROR)
        return HL_NO_MEMORY;
    return result == Z_STREAM_END && stream.avail_out == 0 ? HL_DONE : HL_INVALID;
}
#endif

/* clang-format off */
static const char *const option_names[] = {
    "column",         "--column",
    "comment_prefix", "--comment-prefix",
    "comments",       "--comments",
    "encoding",       "--encoding",
    "format",         "--list-format",
    "header",         "--header",
    "hex",            "--hex",
    "label_column",   "--label-column",
    "normalize",      "--normalize",
    "rule_column",    "--rule-column",
    "separator",      "--separator",
    "sheet",          "--sheet",
    "split",          "--split",
    "split_label",    "--split-label",
    "stars",          "--stars",
    "verbatim",       "--verbatim",
    NULL,
};
/* clang-format on */

static const hl_front_end front_end = {
    .names = option_names,
    .assign = " ",
    .quote = "",
    .on = "",
    .also = " ",
    .decode = cli_decode_whole,
#ifdef CLI_HAS_ZLIB
    .inflate = inflate_part,
#endif
};

hl_file cli_list_file_new(const char *path)
{
    return (hl_file){.path = path, .front_end = &front_end};
}

bool cli_list_file_read(hl_file *file, const char *path)
{
    cli_input *input = cli_input_open(path, CLI_DECOMPRESS | CLI_AS_LIST);
    *file = cli_list_file_new(strcmp(path, "-") == 0 ? "(standard input)" : path);
    size_t capacity = 0, expected = SIZE_MAX - READ_BYTES;
    if (input->size < expected)
        expected = (size_t)input->size;
    bool fits = input->size <= HL_MAX_FILE_BYTES;
    for (size_t got = 1; fits && got > 0; fits = file->length <= HL_MAX_FILE_BYTES) {
        size_t needed = file->length < expected ? expected + READ_BYTES : file->length + 4;
        file->bytes =
            cli_grow(file->bytes, &capacity, needed < READ_BYTES ? READ_BYTES : needed, 1);
        got = cli_input_read_into(input, file->bytes + file->length, capacity - file->length);
        file->length += got;
    }
    if (input->error)
        hl_fail(file, HL_FOREIGN, 0, "%s", input->error);
    else if (!fits)
        hl_fail(file, HL_LIMIT, 0, "larger than the limit of 4 GiB for a list");
    cli_input_forget_error(input);
    cli_input_close(input);
    return hl_is_good(file);
}

static void say(void (*print)(const char *format, ...), const hl_file *file,
                const hl_notice *notice)
{
    if (notice->code == HL_MEMORY)
        cli_out_of_memory();
    if (notice->line)
        print("%s:%u: %s", file->path, notice->line, notice->message);
    else
        print("%s: %s", file->path, notice->message);
}

bool cli_list_file_report(hl_file *file)
{
    if (!hl_is_good(file)) {
        say(cli_error, file, &file->error);
        return false;
    }
    for (size_t i = 0; i < file->warning_count; i++)
        say(cli_warn, file, &file->warnings[i]);
    file->warning_count = 0;
    return true;
}

void cli_list_file_require(hl_file *file)
{
    if (!hl_is_good(file))
        say(cli_fatal, file, &file->error);
    cli_list_file_report(file);
}

void cli_list_read_side(hl_list *list, const char *path, const hl_options *options)
{
    hl_file file;
    cli_list_file_read(&file, path);
    cli_list_file_require(&file);
    hl_read_side_list(list, file.path, hl_text(&file), options, &front_end);
    hl_file_free(&file);
    cli_list_file_require(&list->file);
}

/* The rows may be those of no one file. */
static void fail_to_add(const hl_notice *error)
{
    if (error->code == HL_MEMORY)
        cli_out_of_memory();
    cli_fatal("%s", error->message);
}

void cli_list_add(hl_list *list, const hl_row *row)
{
    if (!hl_add(list, row))
        fail_to_add(&list->file.error);
}

void cli_list_add_all(hl_list *list, const hl_list *other)
{
    if (!hl_add_all(list, other))
        fail_to_add(&list->file.error);
}

bool *cli_list_repeats(const hl_list *list, unsigned by)
{
    bool *repeats = hl_repeats(list, by);
    if (!repeats)
        cli_out_of_memory();
    return repeats;
}
