#include "notice.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *hl_code_name(hl_code code)
{
    static const char *const names[] = {
        [HL_NONE] = "none",     [HL_MEMORY] = "memory",   [HL_LIMIT] = "limit",
        [HL_OPTION] = "option", [HL_FOREIGN] = "foreign", [HL_ENCODING] = "encoding",
        [HL_SYNTAX] = "syntax", [HL_FORMAT] = "format",   [HL_COMMENTS] = "comments",
        [HL_HEADER] = "header", [HL_COLUMN] = "column",   [HL_VALUES] = "values",
        [HL_RULE] = "rule",     [HL_PATTERN] = "pattern", [HL_EMPTY] = "empty"};
    return names[code];
}

typedef struct {
    char bytes[sizeof(hl_notice)];
    size_t length;
} spelled_format;

static void put(spelled_format *format, hl_chunk text)
{
    text = hl_first(text, sizeof format->bytes - 1 - format->length);
    memcpy(format->bytes + format->length, text.bytes, text.length);
    format->length += text.length;
}

static hl_chunk name_for(const hl_front_end *front_end, hl_chunk option)
{
    for (const char *const *pair = front_end->names; pair && *pair; pair += 2)
        if (hl_is(option, pair[0]))
            return hl_chunk_of(pair[1]);
    return option;
}

/* `mention` is what stands between two braces. */
static void put_option(spelled_format *format, const hl_front_end *front_end, hl_chunk mention)
{
    hl_chunk option = hl_first(mention, strcspn(mention.bytes, "+!=:'}"));
    char kind = mention.bytes[option.length];
    put(format, kind == '+' ? hl_chunk_of(front_end->also) : name_for(front_end, option));
    if (kind == '!')
        put(format, hl_chunk_of(front_end->on));
    if (kind == '=' || kind == ':' || kind == '\'') {
        hl_chunk quote = hl_chunk_of(kind == '=' ? "" : front_end->quote);
        if (kind == '\'' && quote.length == 0)
            quote = hl_chunk_of("'"); /* signs mean something to a shell */
        put(format, hl_chunk_of(front_end->assign));
        put(format, quote);
        put(format, hl_after(mention, option.length + 1));
        put(format, quote);
    }
}

__attribute__((format(printf, 3, 0))) static void
write_message(hl_notice *notice, const hl_file *file, const char *format, va_list arguments)
{
    spelled_format spelled = {0};
    for (hl_chunk rest = hl_chunk_of(format); rest.length > 0;) {
        put(&spelled, hl_take_until(&rest, "{"));
        if (rest.length > 0)
            put_option(&spelled, file->front_end, hl_take_until(&rest, "}"));
    }
    (void)vsnprintf(notice->message, sizeof notice->message, spelled.bytes, arguments);
}

#define WRITE_MESSAGE(notice, file, format)                                                        \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        write_message(notice, file, format, arguments);                                            \
        va_end(arguments);                                                                         \
    } while (0)

bool hl_fail(hl_file *file, hl_code code, size_t line, const char *format, ...)
{
    if (hl_is_good(file)) {
        file->error = (hl_notice){.code = code, .line = (uint32_t)line};
        WRITE_MESSAGE(&file->error, file, format);
    }
    return false;
}

bool hl_out_of_memory(hl_file *file)
{
    return hl_fail(file, HL_MEMORY, 0, "out of memory");
}

void hl_warn(hl_file *file, hl_code code, size_t line, const char *format, ...)
{
    hl_notice *warnings = realloc(file->warnings, (file->warning_count + 1) * sizeof *warnings);
    if (!warnings) {
        hl_out_of_memory(file);
        return;
    }
    file->warnings = warnings;
    hl_notice *warning = &warnings[file->warning_count++];
    *warning = (hl_notice){.code = code, .line = (uint32_t)line};
    WRITE_MESSAGE(warning, file, format);
}

hl_notice hl_phrase(const hl_file *file, const char *format, ...)
{
    hl_notice phrase = {0};
    WRITE_MESSAGE(&phrase, file, format);
    return phrase;
}
