#include "input/patterns/source.h"

#include "input/list/rows.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void read_argument(cli_list *list, const char *argument, bool hex, bool for_grep)
{
    list->file.path = cli_format("-e");
    for (const char *rest = argument; rest;) {
        const char *feed = for_grep ? strchr(rest, '\n') : NULL;
        cli_row row = {.pattern = {rest, feed ? (size_t)(feed - rest) : strlen(rest)}};
        if (row.pattern.length > 0)
            cli_list_add(list, &row);
        else if (for_grep)
            list->changes.blank++;
        else
            cli_list_fail(&list->file, 0, "the pattern is empty; give it at least one byte");
        rest = feed ? feed + 1 : NULL;
    }
    if (hex)
        cli_list_decode_hex(list);
}

/* Only a regular file is looked into, since a pipe gives its bytes once. */
static bool is_compiled_file(const char *path)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    char head[sizeof HAYRAKE_MAGIC] = "";
    bool compiled =
        pread(descriptor, head, sizeof head - 1, 0) > 0 && strcmp(head, HAYRAKE_MAGIC) == 0;
    close(descriptor);
    return compiled;
}

static void read_file(cli_pattern_source *source, const cli_list_options *options)
{
    cli_list_file *file = &source->list.file;
    hayrake_error error = {.status = HAYRAKE_OK};
    hayrake_status status = HAYRAKE_OK;
    if (is_compiled_file(source->argument)) {
        file->path = cli_format("%s", source->argument);
        status = hayrake_load_file(source->argument, NULL, &source->saved, &error);
    } else if (!cli_list_file_read(file, source->argument)) {
        return;
    } else if (cli_starts_with(cli_list_text(file), "\x89HRK")) {
        /* Half of the magic is enough, so that a matcher with damaged line ends is named. */
        status = hayrake_load(file->bytes, file->length, NULL, &source->saved, &error);
    } else {
        cli_list_parse(&source->list, options);
    }
    if (status == HAYRAKE_ERROR_SYSTEM || status == HAYRAKE_ERROR_CPU)
        cli_fatal("%s", error.message);
    if (status != HAYRAKE_OK)
        cli_list_fail(file, 0, "%s", error.message);
    source->compiled = source->saved != NULL;
}

void cli_pattern_source_load(cli_pattern_source *source, const cli_list_options *options,
                             bool for_grep)
{
    cli_list *list = &source->list;
    if (source->is_file)
        read_file(source, options);
    else
        read_argument(list, source->argument, options->hex, for_grep);
    if (list->count == 0 && !source->compiled && !for_grep)
        cli_list_warn(&list->file, 0, "the list holds no patterns");
    cli_list_file_require(&list->file);
}

void cli_pattern_source_unpack(cli_pattern_source *source)
{
    size_t count = hayrake_pattern_count(source->saved);
    for (uint32_t id = 0; id < count; id++) {
        cli_row row = {0};
        row.pattern.bytes = hayrake_pattern(source->saved, id, &row.pattern.length);
        row.label.bytes = hayrake_label(source->saved, id, &row.label.length);
        cli_list_add(&source->list, &row);
    }
}

void cli_pattern_source_fail(cli_pattern_source *source, size_t row, const char *format, ...)
{
    char message[400];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    cli_list_fail(&source->list.file, source->list.lines[row], "%s", message);
    cli_fatal("%s", source->list.file.error);
}
