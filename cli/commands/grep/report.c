/* Decides which lines are printed: the selected ones, up to -m, and their context. */
#include "commands/grep/grep.h"

#include "base/lines.h"

/* Prints up to `most` lines from the start of `lines`, which lies at `offset`, and takes them off.
 * Returns how many. */
static uint64_t print_lines(grep_report *report, grep_lines *lines, uint64_t offset, uint64_t most,
                            bool selected)
{
    const grep_job *job = report->printer.job;
    uint64_t count = 0;
    for (; count < most && lines->start < lines->end; count++) {
        const char *end = cli_line_end(job->line_ending, lines->start, lines->end);
        grep_print_line(&report->printer,
                        (grep_line){lines->start, end, ++report->lines_passed, offset, selected});
        offset += (uint64_t)(end + 1 - lines->start);
        lines->start = end + 1;
        report->printed_end = offset;
    }
    return count;
}

static uint64_t offset_of(const grep_block *block, const char *at)
{
    return block->offset + (uint64_t)(at - block->text.start);
}

static void trim_history(grep_report *report, uint64_t keep)
{
    const grep_job *job = report->printer.job;
    cli_output *history = &report->history;
    if (report->history_lines <= keep)
        return;
    const char *kept = history->start;
    for (; report->history_lines > keep; report->history_lines--)
        kept = cli_line_end(job->line_ending, kept, history->cursor) + 1;
    cli_drop_front(history, (size_t)(kept - history->start));
}

/* Prints the start of unselected lines as context to what came before. Returns their last lines,
 * `*count` of them, which with the history are the context to what may come next. */
static grep_lines pass_gap(grep_report *report, const grep_block *block, grep_lines gap,
                           uint64_t *count)
{
    const grep_job *job = report->printer.job;
    report->after_wanted -=
        print_lines(report, &gap, offset_of(block, gap.start), report->after_wanted, false);
    if (job->line_numbers)
        report->lines_passed += cli_count_lines(job->line_ending, gap.start, gap.end);

    const char *start = gap.end;
    for (*count = 0; *count < job->before && start > gap.start; ++*count)
        start = cli_line_start(job->line_ending, gap.start, start - 1);
    trim_history(report, job->before - *count);
    return (grep_lines){start, gap.end};
}

static void print_context_before(grep_report *report, const grep_block *block, grep_lines gap)
{
    uint64_t count;
    grep_lines recent = pass_gap(report, block, gap, &count);
    grep_lines older = {report->history.start, report->history.cursor};
    uint64_t recent_offset = offset_of(block, recent.start);
    uint64_t older_offset = recent_offset - cli_output_length(&report->history);
    if (report->selected == 0 || older_offset != report->printed_end)
        cli_put_text(report->printer.out, report->printer.job->separator);

    report->lines_passed -= count + report->history_lines;
    print_lines(report, &older, older_offset, report->history_lines, false);
    print_lines(report, &recent, recent_offset, count, false);
    trim_history(report, 0);
}

/* The selected lines that go with span `index`: that span, or with -v the lines before it. */
static grep_lines selected_lines(const grep_job *job, const grep_block *block, size_t index)
{
    if (!job->invert)
        return block->spans[index];
    return (grep_lines){index > 0 ? block->spans[index - 1].end : block->text.start,
                        index < block->span_count ? block->spans[index].start : block->text.cursor};
}

static void print_block(grep_report *report, const grep_block *block)
{
    const grep_job *job = report->printer.job;
    const char *passed = block->text.start;
    for (size_t i = 0; i < block->span_count + job->invert && report->selected < job->max_count;
         i++) {
        grep_lines lines = selected_lines(job, block, i);
        if (lines.start == lines.end)
            continue;
        print_context_before(report, block, (grep_lines){passed, lines.start});
        report->selected += print_lines(report, &lines, offset_of(block, lines.start),
                                        job->max_count - report->selected, true);
        report->after_wanted = job->after;
        passed = lines.start;
    }
    uint64_t count;
    grep_lines last = pass_gap(report, block, (grep_lines){passed, block->text.cursor}, &count);
    cli_put(&report->history, last.start, (size_t)(last.end - last.start));
    report->history_lines += count;
}

bool grep_report_block(grep_report *report, const grep_block *block)
{
    const grep_job *job = report->printer.job;
    if (block->binary && job->binary == GREP_BINARY_SKIPPED) {
        report->selected = 0;
        return false;
    }
    report->binary |= block->binary;
    if (job->kind == GREP_LINES && !report->binary) {
        print_block(report, block);
        return report->selected < job->max_count || report->after_wanted > 0;
    }

    uint64_t count = block->matching, allowed = job->max_count - report->selected;
    if (job->invert)
        count = cli_count_lines(job->line_ending, block->text.start, block->text.cursor) - count;
    count = count < allowed ? count : allowed;
    report->selected += count;
    report->binary_matched = job->kind == GREP_LINES && count > 0;
    return report->selected < job->max_count && (job->kind == GREP_COUNT || count == 0);
}
