#include "output/progress.h"

#include "base/thread.h"
#include "output/output.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { TICKS_A_SECOND = 10, BAR_WIDTH = 30 };

static const char erase_line[] = "\r\033[K";

static pthread_mutex_t screen = PTHREAD_MUTEX_INITIALIZER;
static const char *stage;
static uint64_t stage_total;
static unsigned stage_ticks;
static bool line_is_free = true;
static atomic_bool drawn;
static atomic_uint_least64_t done;

static void erase(void)
{
    if (atomic_exchange(&drawn, false) && write(STDERR_FILENO, erase_line, strlen(erase_line)) < 0)
        return;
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
    fprintf(stderr, "\r%.*s\033[K\r", (int)cli_terminal_width(STDERR_FILENO) - 1, line);
}

static bool in_background(void)
{
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

/* Waiting for a slow pipe, or for a pager, is no work: the bar goes after a second of that. */
static void *tick(void *unused)
{
    const uint64_t trickle = 64 << 10;
    uint64_t previous = 0;
    for (unsigned idle_ticks = 0, busy_ticks = 0;;) {
        nanosleep(&(struct timespec){.tv_nsec = 1000000000 / TICKS_A_SECOND}, NULL);
        pthread_mutex_lock(&screen);
        uint64_t bytes = done;
        bool searching = bytes > 0 || stage == cli_progress_searching;
        idle_ticks = searching && bytes - previous < trickle ? idle_ticks + 1 : 0;
        busy_ticks = idle_ticks < TICKS_A_SECOND ? busy_ticks + 1 : 0;
        previous = bytes;
        stage_ticks++;
        if (stage && busy_ticks >= TICKS_A_SECOND && (drawn || idle_ticks == 0) && line_is_free &&
            !in_background())
            draw(bytes);
        else
            erase();
        pthread_mutex_unlock(&screen);
    }
    return unused;
}

static void erase_and_die(int signal_number)
{
    erase();
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void start_ticking(void)
{
    const char *terminal = getenv("TERM");
    pthread_t thread;
    if (!isatty(STDERR_FILENO) || (terminal && strcmp(terminal, "dumb") == 0) ||
        !cli_start_thread(&thread, tick, NULL))
        return;
    pthread_detach(thread);

    static const int endings[] = {SIGINT, SIGPIPE, SIGTERM};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        struct sigaction current;
        if (sigaction(endings[i], NULL, &current) == 0 && current.sa_handler == SIG_DFL)
            signal(endings[i], erase_and_die);
    }
}

const char cli_progress_searching[] = "searching";

void cli_progress_stage(const char *name, uint64_t total)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (name)
        pthread_once(&once, start_ticking);
    pthread_mutex_lock(&screen);
    erase();
    stage = name;
    stage_total = total;
    stage_ticks = 0;
    done = 0;
    pthread_mutex_unlock(&screen);
}

const char *cli_progress_current(void)
{
    pthread_mutex_lock(&screen);
    const char *name = stage;
    pthread_mutex_unlock(&screen);
    return name;
}

void cli_progress_advance(uint64_t bytes)
{
    atomic_fetch_add_explicit(&done, bytes, memory_order_relaxed);
}

void cli_progress_hide(void)
{
    pthread_mutex_lock(&screen);
    erase();
}

void cli_progress_show(bool line_ended)
{
    line_is_free = line_ended;
    pthread_mutex_unlock(&screen);
}
