/* A block is searched as one text, and only the lines around its matches are ever looked for. */
#include "commands/grep/grep.h"

#include "base/lines.h"
#include "lists/utf8.h"

typedef struct {
    const grep_job *job;
    grep_block *block;
    const char *text; /* what the matches count from */
    grep_lines line;  /* of the latest match */
} line_matcher;

static void add_line(grep_block *block, grep_lines line)
{
    block->matching++;
    if (block->span_count > 0 && block->spans[block->span_count - 1].end == line.start) {
        block->spans[block->span_count - 1].end = line.end;
        return;
    }
    if (!block->spans || block->span_count == block->span_capacity)
        block->spans = cli_grow(block->spans, &block->span_capacity, block->span_count + 1,
                                sizeof *block->spans);
    block->spans[block->span_count++] = line;
}

/* Stops at a match that takes in a line ending: it is none for grep, and may hide some that are. */
static int add_lines(const hayrake_match *matches, size_t count, void *context)
{
    line_matcher *self = context;
    const grep_job *job = self->job;
    for (size_t i = 0; i < count; i++) {
        const char *start = self->text + matches[i].start, *end = start + matches[i].length;
        if (start >= self->line.end) {
            self->line =
                (grep_lines){cli_line_start(job->line_ending, self->line.end, start),
                             cli_line_end(job->line_ending, start, self->block->text.cursor) + 1};
            if (!job->whole_lines || (start == self->line.start && end + 1 == self->line.end))
                add_line(self->block, self->line);
        }
        if (end >= self->line.end)
            return 1;
    }
    return 0;
}

static bool is_word_byte(char byte)
{
    return (uint8_t)byte >= 0x80 || byte == '_' || hl_is_digit(byte) || hl_is_letter(byte);
}

static bool empty_pattern_matches(const grep_job *job, grep_lines line)
{
    if (job->whole_lines)
        return line.start + 1 == line.end;
    if (!job->whole_words)
        return true;
    for (const char *at = line.start; at < line.end; at++)
        if (!is_word_byte(*at) && (at == line.start || !is_word_byte(at[-1])))
            return true;
    return false;
}

static void match_line_by_line(line_matcher *self, hayrake_scanner *scanner)
{
    const grep_job *job = self->job;
    const char *end = self->block->text.cursor;
    for (const char *start = self->block->text.start; start < end;) {
        grep_lines line = {start, cli_line_end(job->line_ending, start, end) + 1};
        if (job->patterns->has_empty && empty_pattern_matches(job, line)) {
            add_line(self->block, line);
        } else {
            self->text = self->line.end = start;
            cli_check(hayrake_finish(scanner, start, (size_t)(line.end - 1 - start)));
        }
        start = line.end;
    }
}

void grep_match_block(const grep_job *job, hayrake_scanner *scanner, grep_block *block)
{
    const char *text = block->text.start;
    line_matcher self = {.job = job, .block = block, .text = text, .line = {text, text}};
    cli_check(hayrake_begin_find(scanner, HAYRAKE_LONGEST, add_lines, &self));
    block->matching = block->span_count = 0;
    if (!job->line_by_line) {
        hayrake_status status = hayrake_finish(scanner, text, cli_output_length(&block->text));
        if (status == HAYRAKE_OK)
            return;
        cli_check(status);
        block->matching = block->span_count = 0;
    }
    match_line_by_line(&self, scanner);
}

/* The rules `start` and `end` mean the edges of a line. */
static bool any_rule_names_an_edge(const hayrake_matcher *matcher)
{
    for (size_t id = hayrake_pattern_count(matcher); id-- > 0;)
        if (hayrake_rules(matcher, (uint32_t)id) & (HAYRAKE_RULE_START | HAYRAKE_RULE_END))
            return true;
    return false;
}

void grep_use_patterns(grep_job *job, const cli_patterns *patterns)
{
    const hayrake_matcher *matcher = patterns->matcher;
    bool allows = hayrake_option_string(matcher, HAYRAKE_LIST_ALLOWED, 0, &(size_t){0}) != NULL;
    hayrake_info info = {.size = sizeof info};
    if (patterns->has_empty || allows)
        cli_check(hayrake_describe(matcher, &info));
    /* Where a line ending equals a space, an allowed phrase would reach into the next line. */
    bool allows_across_lines = allows && (info.flags & HAYRAKE_LOOSE_SPACES);
    job->patterns = patterns;
    job->whole_words = info.flags & HAYRAKE_WHOLE_WORDS;
    job->line_by_line =
        patterns->has_empty || allows_across_lines || any_rule_names_an_edge(matcher);
}
