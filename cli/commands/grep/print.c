#include "commands/grep/grep.h"

#include "output/color.h"
#include "output/escape.h"

typedef struct {
    const grep_printer *printer;
    grep_line line;
    const char *printed; /* how far */
} line_writer;

static void put_text(const grep_printer *printer, const char *start, const char *end)
{
    if (printer->job->escaped)
        cli_put_visible_line(printer->out, start, (size_t)(end - start));
    else
        cli_put(printer->out, start, (size_t)(end - start));
}

/* Returns whether the usual separator is still to follow. */
static bool put_path(const grep_printer *printer)
{
    cli_put_color(printer->out, printer->job->colored, CLI_COLOR_PATH);
    put_text(printer, printer->path, strchr(printer->path, '\0'));
    cli_put_color(printer->out, printer->job->colored, CLI_COLOR_END);
    if (printer->job->nul_after_path)
        cli_put_char(printer->out, '\0');
    return !printer->job->nul_after_path;
}

static void put_separator(const grep_printer *printer, bool selected)
{
    cli_put_color(printer->out, printer->job->colored, CLI_COLOR_SEPARATOR);
    cli_put_char(printer->out, selected ? ':' : '-');
    cli_put_color(printer->out, printer->job->colored, CLI_COLOR_END);
}

static void put_position(const grep_printer *printer, uint64_t position, bool selected)
{
    cli_put_color(printer->out, printer->job->colored, CLI_COLOR_NUMBER);
    cli_put_number(printer->out, position);
    cli_put_color(printer->out, printer->job->colored, CLI_COLOR_END);
    put_separator(printer, selected);
}

static void put_head(const grep_printer *printer, const grep_line *line, uint64_t offset)
{
    if (printer->job->with_path && put_path(printer))
        put_separator(printer, line->selected);
    if (printer->job->line_numbers)
        put_position(printer, line->number, line->selected);
    if (printer->job->byte_offsets)
        put_position(printer, offset, line->selected);
}

static int put_matches(const hayrake_match *matches, size_t count, void *context)
{
    line_writer *self = context;
    const grep_printer *printer = self->printer;
    const grep_job *job = printer->job;
    for (size_t i = 0; i < count; i++) {
        const char *start = self->line.start + matches[i].start, *end = start + matches[i].length;
        if (job->whole_lines && (start != self->line.start || end != self->line.end))
            continue;
        if (job->only_matching)
            put_head(printer, &self->line, self->line.offset + matches[i].start);
        else
            put_text(printer, self->printed, start);
        cli_put_color(printer->out, job->colored, CLI_COLOR_MATCH);
        put_text(printer, start, end);
        cli_put_color(printer->out, job->colored, CLI_COLOR_END);
        if (job->only_matching)
            cli_put_char(printer->out, job->line_ending);
        self->printed = end;
    }
    return 0;
}

void grep_print_line(const grep_printer *printer, grep_line line)
{
    const grep_job *job = printer->job;
    line_writer writer = {printer, line, line.start};
    if (!job->only_matching)
        put_head(printer, &line, line.offset);
    if ((job->only_matching || job->colored) && line.selected != job->invert) {
        cli_check(hayrake_begin_find(printer->scanner, HAYRAKE_LONGEST, put_matches, &writer));
        cli_check(hayrake_finish(printer->scanner, line.start, (size_t)(line.end - line.start)));
    }
    if (!job->only_matching) {
        bool hides_return = job->escaped && writer.printed < line.end && line.end[-1] == '\r';
        put_text(printer, writer.printed, line.end - hides_return);
        cli_put_char(printer->out, job->line_ending);
    }
}

void grep_print_summary(const grep_printer *printer, uint64_t selected)
{
    const grep_job *job = printer->job;
    if (job->kind == GREP_COUNT) {
        if (job->with_path && put_path(printer))
            put_separator(printer, true);
        cli_put_number(printer->out, selected);
        cli_put_char(printer->out, '\n');
    } else if (job->kind == (selected > 0 ? GREP_WITH_MATCHES : GREP_WITHOUT_MATCH)) {
        if (put_path(printer))
            cli_put_char(printer->out, '\n');
    }
}
