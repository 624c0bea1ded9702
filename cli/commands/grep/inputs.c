/* The options of GNU grep that choose the inputs. */
#include "commands/grep/grep.h"

#include "input/glob.h"
#include "input/list/list.h"
#include "options/common.h"
#include "platform/files.h"

/* The values of -d and -D, in the order of their choices. */
enum { READ, SKIP, RECURSE, NOT_GIVEN };

typedef struct {
    const char *glob;
    bool includes;
} name_rule;

typedef struct {
    name_rule *items;
    size_t count, capacity;
} name_rules;

static name_rules file_rules, folder_rules;
static int folders = NOT_GIVEN, devices = NOT_GIVEN;
static bool follows_links, no_messages, searches_current_folder;
static const char *label;

static bool add_rule(name_rules *rules, const char *glob, bool includes)
{
    rules->items = cli_grow(rules->items, &rules->capacity, rules->count + 1, sizeof(name_rule));
    rules->items[rules->count++] = (name_rule){glob, includes};
    return true;
}

static bool include_files(const char *glob)
{
    return add_rule(&file_rules, glob, true);
}

static bool exclude_files(const char *glob)
{
    return add_rule(&file_rules, glob, false);
}

static bool exclude_listed_files(const char *path)
{
    hl_file file;
    if (cli_list_file_read(&file, path) && hl_convert(&file, NULL)) {
        for (hl_lines lines = hl_lines_of(hl_text(&file)); hl_next_line(&lines);) {
            hl_chunk glob = lines.line;
            while (hl_ends_with(glob, " ") || hl_ends_with(glob, "\t"))
                glob.length--;
            if (glob.length > 0)
                exclude_files(cli_format("%.*s", (int)glob.length, glob.bytes));
        }
    }
    bool good = cli_list_file_report(&file);
    hl_file_free(&file);
    return good;
}

static bool exclude_folders(const char *glob)
{
    size_t length = strlen(glob);
    while (length > 1 && glob[length - 1] == '/')
        length--;
    return add_rule(&folder_rules, cli_format("%.*s", (int)length, glob), false);
}

static bool recurse_through_links(const char *unused)
{
    (void)unused;
    folders = RECURSE;
    follows_links = true;
    return true;
}

const cli_option_group grep_input_options = {
    CLI_TITLE_INPUT,
    (const cli_option[]){
        {.letter = 'r',
         .name = "recursive",
         .choice = &folders,
         .sets = RECURSE,
         .help = "without a path, search the current folder and not standard input"},
        {.letter = 'R',
         .name = "dereference-recursive",
         .call = recurse_through_links,
         .help = "as -r, and follow the links inside folders"},
        {.letter = 'd',
         .name = "directories",
         .value = "ACTION",
         .choices = "read|skip|recurse",
         .choice = &folders,
         .help = "what to do with a folder; to read one is an error"},
        {.letter = 'D',
         .name = "devices",
         .value = "ACTION",
         .choices = "read|skip",
         .choice = &devices,
         .help = "what to do with a device or a named pipe"},
        {.name = "include",
         .value = "GLOB",
         .call = include_files,
         .help = "search only the files with such a name"},
        {.name = "exclude",
         .value = "GLOB",
         .call = exclude_files,
         .help = "leave out the files with such a name"},
        {.name = "exclude-from",
         .value = "FILE",
         .call = exclude_listed_files,
         .help = "--exclude each line of FILE"},
        {.name = "exclude-dir",
         .value = "GLOB",
         .call = exclude_folders,
         .help = "leave out the folders with such a name"},
        {.name = "label",
         .value = "NAME",
         .text = &label,
         .help = "print NAME as the path of standard input"},
        {.letter = 's',
         .name = "no-messages",
         .flag = &no_messages,
         .help = "say nothing of files that are missing or unreadable"},
        {0},
    },
};

/* What was met in a folder goes by its name; an operand by all that follows any of its slashes. */
static bool name_matches(const char *glob, cli_path path)
{
    if (path.name)
        return cli_wildcards_match(glob, path.name);
    for (const char *at = path.path; *at; at++) {
        bool starts_part = at == path.path || (cli_is_separator(at[-1]) && !cli_is_separator(*at));
        if (starts_part && cli_wildcards_match(glob, at))
            return true;
    }
    return false;
}

/* The last rule that matches decides. If none does, the opposite of the first holds. */
static bool rules_allow(const name_rules *rules, cli_path path)
{
    for (size_t i = rules->count; i-- > 0;)
        if (name_matches(rules->items[i].glob, path))
            return rules->items[i].includes;
    return rules->count == 0 || !rules->items[0].includes;
}

static bool is_missing_operand(cli_path path)
{
    return !path.name && hr_path_describe(path.path, &(hr_file_facts){0}) != 0;
}

static bool takes(cli_path path)
{
    if (path.kind == HR_FOLDER)
        return folders != SKIP &&
               ((searches_current_folder && !path.name) || rules_allow(&folder_rules, path));
    if (path.kind == HR_PIPE_OR_DEVICE && devices == SKIP)
        return false;
    return rules_allow(&file_rules, path) || is_missing_operand(path);
}

void grep_choose_inputs(grep_job *job, cli_texts operands)
{
    static const char *current_folder[] = {"."};
    searches_current_folder = folders == RECURSE && operands.count == 0;
    job->operands = searches_current_folder ? (cli_texts){current_folder, 1} : operands;
    job->hidden_prefix = searches_current_folder ? strlen("./") : 0;
    job->label = label;
    job->quiet_if_unreadable = no_messages;
    job->path_rules = (cli_path_rules){
        .takes = takes,
        .follows_links = follows_links,
        .reads_devices = devices == READ || follows_links,
        .stays_outside = folders == READ,
        .keeps_quiet = no_messages,
    };
}
