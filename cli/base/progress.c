#include "base/progress.h"

#include "base/thread.h"
#include "platform/terminal.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

enum { TICKS_A_SECOND = 10, BAR_WIDTH = 30 };

static const char erase_line[] = "\r\033[K";

static hr_mutex screen = HR_MUTEX_INITIALIZER;
static const char *stage;
static uint64_t stage_total;
static unsigned stage_ticks;
static bool line_is_free = true;
static atomic_bool drawn;
static atomic_uint_least64_t done;

static void erase(void)
{
    if (atomic_exchange(&drawn, false))
        (void)hr_file_write(CLI_STDERR, erase_line, strlen(erase_line));
}

static void draw(uint64_t bytes)
{
    double seconds = (double)stage_ticks / TICKS_A_SECOND, megabytes = (double)bytes / 1e6;
    char line[160];
    if (stage_total > 0) {
        double share = bytes < stage_total ? (double)bytes / (double)stage_total : 1;
        char bar[BAR_WIDTH];
        memset(bar, '.', sizeof bar);
        memset(bar, '#', (size_t)(share * BAR_WIDTH));
        snprintf(line, sizeof line, "%s [%.*s] %3d%%  %.0f MB  %.0f MB/s", stage, BAR_WIDTH, bar,
                 (int)(100 * share), megabytes, megabytes / seconds);
    } else if (bytes > 0) {
        snprintf(line, sizeof line, "%s  %.0f MB  %.0f MB/s", stage, megabytes,
                 megabytes / seconds);
    } else {
        snprintf(line, sizeof line, "%s  %.0f s", stage, seconds);
    }
    drawn = true;
    fprintf(stderr, "\r%.*s\033[K\r", (int)cli_terminal_width(CLI_STDERR) - 1, line);
}

/* Waiting for a slow pipe, or for a pager, is no work: the bar goes after a second of that. */
static void tick(void *unused)
{
    (void)unused;
    const uint64_t trickle = 64 << 10;
    uint64_t previous = 0;
    for (unsigned idle_ticks = 0, busy_ticks = 0;;) {
        cli_sleep(1000 / TICKS_A_SECOND);
        hr_mutex_lock(&screen);
        uint64_t bytes = done;
        bool searching = stage == cli_progress_searching ||
                         (bytes > 0 && stage != cli_progress_searching_slowly);
        idle_ticks = searching && bytes - previous < trickle ? idle_ticks + 1 : 0;
        busy_ticks = idle_ticks < TICKS_A_SECOND ? busy_ticks + 1 : 0;
        previous = bytes;
        stage_ticks++;
        if (stage && busy_ticks >= TICKS_A_SECOND && (drawn || idle_ticks == 0) && line_is_free &&
            !cli_in_background())
            draw(bytes);
        else
            erase();
        hr_mutex_unlock(&screen);
    }
}

static void start_ticking(void)
{
    static hr_thread thread;
    if (cli_takes_escapes(CLI_STDERR) && cli_thread_start(&thread, tick, NULL))
        cli_on_interrupt(erase);
}

const char cli_progress_searching[] = "searching";
const char cli_progress_searching_slowly[] = "searching slowly";

void cli_progress_stage(const char *name, uint64_t total)
{
    static cli_once once = CLI_ONCE_INITIALIZER;
    if (name)
        cli_do_once(&once, start_ticking);
    hr_mutex_lock(&screen);
    erase();
    stage = name;
    stage_total = total;
    stage_ticks = 0;
    done = 0;
    hr_mutex_unlock(&screen);
}

const char *cli_progress_current(void)
{
    hr_mutex_lock(&screen);
    const char *name = stage;
    hr_mutex_unlock(&screen);
    return name;
}

void cli_progress_advance(uint64_t bytes)
{
    atomic_fetch_add_explicit(&done, bytes, memory_order_relaxed);
}

void cli_progress_forget_total(void)
{
    hr_mutex_lock(&screen);
    stage_total = 0;
    hr_mutex_unlock(&screen);
}

void cli_progress_hide(void)
{
    hr_mutex_lock(&screen);
    erase();
}

void cli_progress_show(bool line_ended)
{
    line_is_free = line_ended;
    hr_mutex_unlock(&screen);
}
