#include "platform/platform.h"

#ifdef HR_POSIX
#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

extern char **environ; // NOLINT(readability-redundant-declaration): only Linux declares it

const char **cli_start_process(int count, char **arguments)
{
    /* A closed standard stream would lend its number to the next file opened. Its stand-in is open
     * the wrong way round, so that using it still fails. */
    for (int stream = CLI_STDIN; stream <= CLI_STDERR; stream++)
        if (fcntl(stream, F_GETFD) < 0 &&
            open("/dev/null", stream == CLI_STDIN ? O_WRONLY : O_RDONLY) < 0)
            return NULL;
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like a full disk */
    return (const char **)arguments + (count > 0);
}

static void end_by_signal(int number)
{
    signal(number, SIG_DFL); /* the parent may have left it ignored */
    raise(number);
}

void cli_end_on_broken_pipe(void)
{
    end_by_signal(SIGPIPE);
    _exit(128 + SIGPIPE);
}

static void (*interrupt_clean_up)(void);

static void handle_interrupt(int number)
{
    interrupt_clean_up();
    end_by_signal(number);
}

void cli_on_interrupt(void (*clean_up)(void))
{
    static const int endings[] = {SIGINT, SIGPIPE, SIGTERM};
    interrupt_clean_up = clean_up;
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        struct sigaction current;
        if (sigaction(endings[i], NULL, &current) == 0 && current.sa_handler == SIG_DFL)
            signal(endings[i], handle_interrupt);
    }
}

unsigned cli_count_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (unsigned)online : 1;
}

uint64_t cli_memory_limit(void)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur
                                                                                : UINT64_MAX;
}

void cli_share_one_heap(void)
{
#ifdef M_ARENA_MAX
    mallopt(M_ARENA_MAX, 1); /* glibc would set 64 MiB aside for each thread that allocates */
#endif
}

void cli_use_utf8_locale(bool utf8)
{
    static hr_mutex lock = HR_MUTEX_INITIALIZER;
    static locale_t locale;
    static bool sought;
    hr_mutex_lock(&lock);
    if (!sought)
        locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!sought && !locale)
        locale = newlocale(LC_CTYPE_MASK, "en_US.UTF-8", (locale_t)0);
    sought = true;
    hr_mutex_unlock(&lock);
    uselocale(utf8 && locale ? locale : LC_GLOBAL_LOCALE);
}

void cli_ignore_time_zone(void)
{
    (void)setenv("TZ", "UTC0", 1);
}

void cli_sleep(unsigned milliseconds)
{
    struct timespec span = {.tv_sec = (time_t)(milliseconds / 1000),
                            .tv_nsec = (long)(milliseconds % 1000) * 1000000};
    nanosleep(&span, NULL);
}

hr_errno cli_run_program(const char *const *arguments, int input, int output, bool *succeeded)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, CLI_STDIN);
    posix_spawn_file_actions_adddup2(&actions, output, CLI_STDOUT);
    pid_t child;
    hr_errno failure =
        posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    int status = -1;
    while (!failure && waitpid(child, &status, 0) < 0)
        failure = errno == EINTR ? 0 : errno;
    *succeeded = status == 0;
    return failure;
}
#endif
