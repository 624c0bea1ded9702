#include "options/common.h"

#include "output/output.h"

#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

/* More threads than this only use up memory. */
enum { MAX_THREADS = 256 };
enum { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER };

static int mode = -1;
static int color = COLOR_AUTO;
static cli_texts globs;
static uint64_t threads;
static bool json;

const cli_option_group cli_mode_options = {
    CLI_TITLE_MATCHING,
    (const cli_option[]){
        {.name = "mode",
         .value = "MODE",
         .choices = "all|longest|first|earliest",
         .choice = &mode,
         .help = "which of overlapping matches count"},
        {0},
    },
};

const cli_option_group cli_input_options = {
    CLI_TITLE_INPUT,
    (const cli_option[]){
        {.letter = 'g',
         .name = "glob",
         .value = "GLOB",
         .texts = &globs,
         .help = "in folders, take only the files that match; !GLOB leaves out files and folders"},
        {.letter = 'j',
         .name = "threads",
         .value = "N",
         .number = &threads,
         .help = "use N threads (default: one for each core)"},
        {0},
    },
};

const cli_option_group cli_json_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.name = "json", .flag = &json, .help = "print JSON Lines"},
        {0},
    },
};

const cli_option_group cli_color_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.name = "color",
         .value = "WHEN",
         .choices = "auto|always|never",
         .implied = "auto",
         .choice = &color,
         .help = "when to use colour; auto is on a terminal, unless NO_COLOR is set"},
        {0},
    },
};

hayrake_mode cli_mode(hayrake_mode unless_given)
{
    return mode < 0 ? unless_given : (hayrake_mode)mode;
}

cli_texts cli_globs(void)
{
    return globs;
}

static uint64_t count_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (uint64_t)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint64_t)online : 1;
}

unsigned cli_threads(void)
{
    uint64_t wanted = threads > 0 ? threads : count_cores();
    return wanted < MAX_THREADS ? (unsigned)wanted : MAX_THREADS;
}

bool cli_json(void)
{
    return json;
}

bool cli_color(void)
{
    if (color != COLOR_AUTO)
        return color == COLOR_ALWAYS;
    const char *no_color = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return cli_stdout_is_terminal() && !(no_color && *no_color) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}
