#include "options/common.h"

#include "output/output.h"
#include "platform/cpu_quota.h"
#include "platform/terminal.h"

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
         .help = "use N threads (default: one for each core, within a container's quota)"},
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

const cli_option_group cli_colour_synonym = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.name = "colour",
         .value = "WHEN",
         .choices = "auto|always|never",
         .implied = "auto",
         .choice = &color,
         .help = "GNU grep's other name for --color"},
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

static unsigned usable_cores(void)
{
    unsigned cores = cli_count_cores(), quota = cli_cpu_quota("");
    return cores < quota ? cores : quota;
}

unsigned cli_threads(void)
{
    uint64_t wanted = threads > 0 ? threads : usable_cores();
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
    const char *no_color = hr_environment("NO_COLOR");
    return cli_takes_escapes(CLI_STDOUT) && !(no_color && *no_color);
}

bool cli_for_people(void)
{
    return !json && (cli_color() || cli_stdout_is_terminal());
}
