/* PATH:LINE:COLUMN: and as much of the line around the match as fits the terminal. A window slides
 * over the text, so a line may be of any length. */
#include "commands/find/find.h"

#include "base/lines.h"
#include "commands/find/columns.h"
#include "input/patterns/print.h"
#include "lists/utf8.h"
#include "output/color.h"
#include "output/escape.h"

#include <inttypes.h>
#include <stdlib.h>

/* The columns that the text of an excerpt gets, however wide the terminal or long the path. */
enum { LEAST_COLUMNS = 30, MOST_COLUMNS = 200 };

/* The bytes that the window keeps on either side of a match: enough to fill those columns. */
enum { MARGIN = 4 * MOST_COLUMNS + 4 };

static const char ellipsis[] = "…";

typedef struct {
    const find_job *job;
    hayrake_scanner *scanner;
    size_t terminal_width;
    cli_output *out;
    const char *path; /* NULL if it is not shown */
    cli_output window, note;
    uint64_t window_offset;
    uint64_t offset, line, column; /* the place up to which lines are counted */
    bool found;
} excerpt_writer;

static const char *window_at(const excerpt_writer *self, uint64_t offset)
{
    return self->window.start + (offset - self->window_offset);
}

static void count_up_to(excerpt_writer *self, uint64_t offset)
{
    if (offset <= self->offset)
        return;
    const char *from = window_at(self, self->offset), *to = window_at(self, offset);
    const char *line = cli_line_start('\n', from, to);
    self->line += cli_count_lines('\n', from, line);
    uint64_t column = line > from ? 1 : self->column;
    for (; line < to; line++)
        column += !hl_continues_character(*line);
    self->column = column;
    self->offset = offset;
}

static void put_span(cli_output *out, find_span text)
{
    cli_put_visible(out, text.start, (size_t)(text.end - text.start));
}

/* Returns the columns that it took. */
static size_t put_place(const excerpt_writer *self)
{
    cli_output *out = self->out;
    bool colored = self->job->colored;
    size_t columns = 0;
    if (self->path) {
        find_span path = {self->path, strchr(self->path, '\0')};
        cli_put_color(out, colored, CLI_COLOR_PATH);
        put_span(out, path);
        cli_put_color(out, colored, CLI_COLOR_END);
        cli_put_char(out, ':');
        columns = find_columns_of(path) + 1;
    }
    char *numbers = cli_format("%" PRIu64 ":%" PRIu64, self->line, self->column);
    cli_printf(out, colored ? CLI_COLOR_NUMBER "%s" CLI_COLOR_END ": " : "%s: ", numbers);
    columns += strlen(numbers) + 2;
    free(numbers);
    return columns;
}

/* The pattern and its label, unless the matched text says it all. */
static find_span note_for(excerpt_writer *self, uint32_t pattern, find_span matched)
{
    cli_output *note = &self->note;
    cli_clear(note);
    cli_put_pattern_name(note, self->job->patterns, pattern);
    size_t length = cli_output_length(note);
    bool same = length == (size_t)(matched.end - matched.start) &&
                memcmp(note->start, matched.start, length) == 0;
    return (find_span){note->start, same ? note->start : note->cursor};
}

static size_t less(size_t columns, size_t taken)
{
    return columns > taken ? columns - taken : 0;
}

/* The parts of the line before and after the match, as far as the margin goes. */
static void find_surroundings(const excerpt_writer *self, find_span matched, find_span *before,
                              find_span *after)
{
    const char *first = self->window.start, *last = self->window.cursor;
    first = matched.start - first > MARGIN ? matched.start - MARGIN : first;
    last = last - matched.end > MARGIN ? matched.end + MARGIN : last;
    *before = (find_span){cli_line_start('\n', first, matched.start), matched.start};
    *after = (find_span){
        matched.end, matched.end[-1] == '\n' ? matched.end : cli_line_end('\n', matched.end, last)};
    while (before->start < before->end && (*before->start == ' ' || *before->start == '\t'))
        before->start++;
    if (after->start < after->end && after->end[-1] == '\r')
        after->end--;
}

static void put_excerpt(excerpt_writer *self, const hayrake_match *match)
{
    cli_output *out = self->out;
    bool colored = self->job->colored;
    find_span matched = {window_at(self, match->start),
                         window_at(self, match->start + match->length)};
    find_span before, after, note = note_for(self, match->pattern, matched);
    find_surroundings(self, matched, &before, &after);

    size_t marks = strlen("[]...  ()") + 1; /* brackets, ellipses, and a spare column */
    size_t room = less(self->terminal_width, put_place(self) + find_columns_of(note) + marks);
    room = room < LEAST_COLUMNS ? LEAST_COLUMNS : room > MOST_COLUMNS ? MOST_COLUMNS : room;
    find_span middle = find_first_columns(matched, room);
    room -= find_columns_of(middle);
    size_t spare = less(room, find_columns_of(after));
    find_span left = find_last_columns(before, spare > room / 2 ? spare : room / 2);
    find_span right = find_first_columns(after, room - find_columns_of(left));

    cli_put_text(out, left.start > before.start ? ellipsis : "");
    put_span(out, left);
    cli_put_text(out, colored ? CLI_COLOR_MATCH : "[");
    put_span(out, middle);
    cli_put_text(out, middle.end < matched.end ? ellipsis : "");
    cli_put_text(out, colored ? CLI_COLOR_END : "]");
    put_span(out, right);
    cli_put_text(out, right.end < after.end ? ellipsis : "");
    if (note.start < note.end) {
        find_span shown = find_first_columns(note, MOST_COLUMNS);
        cli_put_text(out, colored ? "  " CLI_COLOR_SEPARATOR "(" : "  (");
        put_span(out, shown);
        cli_put_text(out, shown.end < note.end ? ellipsis : "");
        cli_put_text(out, colored ? ")" CLI_COLOR_END : ")");
    }
    cli_put_char(out, '\n');
}

static int put_excerpts(const hayrake_match *matches, size_t count, void *context)
{
    excerpt_writer *self = context;
    for (size_t i = 0; i < count; i++) {
        count_up_to(self, matches[i].start);
        put_excerpt(self, &matches[i]);
        self->found = true;
    }
    return 0;
}

/* Drops what no excerpt can show any more. */
static void slide_window(excerpt_writer *self)
{
    uint64_t settled = hayrake_settled(self->scanner);
    count_up_to(self, settled);
    if (settled <= self->window_offset + MARGIN)
        return;
    cli_drop_front(&self->window, (size_t)(settled - MARGIN - self->window_offset));
    self->window_offset = settled - MARGIN;
}

static void search(void *worker, cli_input *input, cli_output *out)
{
    excerpt_writer *self = worker;
    cli_output *window = &self->window;
    self->out = out;
    self->path = self->job->with_path || !input->standard ? input->path : NULL;
    self->window_offset = self->offset = 0;
    self->line = self->column = 1;
    cli_clear(window);

    /* The scanner stays a margin behind, so that what follows a match is there to be shown; but
     * nothing from a pipe is kept waiting. */
    size_t lag = input->live ? 0 : MARGIN, unscanned = 0;
    for (;;) {
        char *space = cli_reserve(window, input->chunk_size);
        size_t length = cli_input_read_into(input, space, input->chunk_size);
        if (length == 0)
            break;
        window->cursor += length;
        unscanned += length;
        if (unscanned > lag) {
            cli_check(hayrake_feed(self->scanner, window->cursor - unscanned, unscanned - lag));
            unscanned = lag;
            slide_window(self);
        }
    }
    cli_check(hayrake_finish(self->scanner, window->cursor - unscanned, unscanned));
}

static void *start(void *context, unsigned threads)
{
    const find_job *job = context;
    excerpt_writer *self = cli_allocate(1, sizeof *self);
    self->job = job;
    self->terminal_width = cli_terminal_width(CLI_STDOUT);
    self->scanner = cli_scanner_new(job->patterns->matcher, 0, threads);
    cli_check(hayrake_begin_find(self->scanner, job->mode, put_excerpts, self));
    return self;
}

static void finish(void *worker, void *context)
{
    excerpt_writer *self = worker;
    ((find_job *)context)->found |= self->found;
    hayrake_scanner_free(self->scanner);
    cli_output_free(&self->window);
    cli_output_free(&self->note);
    free(self);
}

const cli_search find_excerpts = {
    .input_flags = CLI_DECOMPRESS | CLI_DECODE,
    .splits = true,
    .start = start,
    .search = search,
    .finish = finish,
};
