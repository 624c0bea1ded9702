#include "commands/grep/grep.h"

#include "base/lines.h"

#include <stdatomic.h>

/* Larger blocks save hand-overs between threads; smaller ones leave more cache to the matcher. One
 * size serves any number of threads, since it decides where a file turns out to be binary. */
enum { BLOCK_SIZE = 256 << 10 };

static bool any_pattern_has_nul(const hayrake_matcher *matcher)
{
    for (size_t id = hayrake_pattern_count(matcher), length; id-- > 0;) {
        const char *pattern = hayrake_pattern(matcher, (uint32_t)id, &length);
        if (pattern && memchr(pattern, '\0', length))
            return true;
    }
    return false;
}

/* Not if a pattern would be cut by it. The patterns are only looked at once a NUL turns up. */
static bool nul_ends_lines(const grep_job *job)
{
    static atomic_int answer = -1;
    if (answer < 0)
        answer = job->binary != GREP_BINARY_AS_TEXT && !any_pattern_has_nul(job->patterns->matcher);
    return answer;
}

/* The end of the last whole line, or `start` if there is none. */
static const char *last_cut(const grep_job *job, const char *start, const char *end)
{
    const char *cut = cli_line_start(job->line_ending, start, end);
    const char *nul = cut == start ? cli_memrchr(start, '\0', (size_t)(end - start)) : NULL;
    return nul && nul_ends_lines(job) ? nul + 1 : cut;
}

bool grep_read_block(grep_reader *reader, grep_block *block)
{
    cli_output *text = &block->text, *rest = &reader->rest;
    cli_clear(text);
    cli_put(text, rest->start, cli_output_length(rest));
    cli_clear(rest);
    for (;;) {
        char *fresh = cli_reserve(text, BLOCK_SIZE);
        text->cursor += cli_input_read_into(reader->input, fresh, BLOCK_SIZE);
        block->checked_length = cli_output_length(text);
        if (text->cursor == text->start)
            return false;
        if (text->cursor == fresh) {
            if (fresh[-1] != '\0' || !nul_ends_lines(reader->job))
                cli_put_char(text, reader->job->line_ending);
            break;
        }
        const char *cut = last_cut(reader->job, fresh, text->cursor);
        if (cut > fresh) {
            cli_put(rest, cut, (size_t)(text->cursor - cut));
            text->cursor -= cli_output_length(rest);
            break;
        }
    }
    block->offset = reader->offset;
    reader->offset += cli_output_length(text);
    return true;
}

void grep_detect_binary(const grep_job *job, grep_block *block)
{
    char *text = block->text.start;
    block->binary = job->binary != GREP_BINARY_AS_TEXT && memchr(text, '\0', block->checked_length);
    if (block->binary && nul_ends_lines(job))
        for (size_t i = 0, length = cli_output_length(&block->text); i < length; i++)
            text[i] = (char)(text[i] ? text[i] : '\n');
}
