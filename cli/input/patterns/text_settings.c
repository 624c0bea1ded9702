#include "input/patterns/text_settings.h"

#include "base/status.h"
#include "lists/utf8.h"

#include <stdlib.h>

static void add_characters(hl_list *list, hl_chunk characters)
{
    while (characters.length > 0) {
        hl_row row = {.pattern = hl_first_character(characters)};
        cli_list_add(list, &row);
        characters = hl_after(characters, row.pattern.length);
    }
}

/* The first of the values, which spaces part. A blank is a value only if nothing else is there. */
static hl_chunk first_value(hl_chunk values)
{
    hl_chunk bare = hl_trim(values);
    if (bare.length == 0)
        return values.length > 0 && *values.bytes != '\t' ? hl_first_character(values) : bare;
    return hl_take_blank_parted(&bare);
}

/* A map is not read as a list, since a blank or # may be one of its characters. */
static void parse_map(hl_list *map)
{
    for (hl_lines lines = hl_lines_of(hl_text(&map->file)); hl_next_line(&lines);) {
        hl_chunk line = lines.line, bare = hl_trim(line);
        const char *tab = memchr(line.bytes, '\t', line.length);
        hl_chunk from = tab ? hl_first(line, (size_t)(tab - line.bytes)) : (hl_chunk){0};
        if (hl_trim(from).length > 0)
            from = hl_trim(from);
        if (from.length > 0 && hl_first_character(from).length == from.length) {
            hl_chunk to = first_value(hl_after(line, (size_t)(tab + 1 - line.bytes)));
            cli_list_add(map, &(hl_row){from, to, .line = lines.number});
        } else if (bare.length > 0 && *bare.bytes != '#') {
            hl_fail(&map->file, HL_SYNTAX, lines.number,
                    "a row of a map is one character, a TAB and what to read it as, not "
                    "\"%.*s\"",
                    HL_EXCERPT(bare));
            return;
        }
    }
}

/* Of several rows for one character, the first counts. */
static void add_map(cli_text_settings *settings, hl_list *map)
{
    cli_list_add_all(&settings->map, map);
    bool *same_row = cli_list_repeats(&settings->map, HL_BY_LABEL);
    bool *same_character = cli_list_repeats(&settings->map, 0);
    for (size_t i = 0; i < settings->map.count; i++) {
        if (same_character[i] && !same_row[i]) {
            hl_row row = hl_row_at(&settings->map, i);
            cli_warn("%s:%u: \"%.*s\" is already mapped; the first row for a character counts",
                     map->file.path, row.line, HL_EXCERPT(row.pattern));
            break;
        }
    }
    hl_drop(&settings->map, same_character);
    free(same_row);
    free(same_character);
}

static void read_map(cli_text_settings *settings, const char *path, const char *encoding)
{
    hl_list *map = &settings->files[settings->file_count++];
    if (cli_list_file_read(&map->file, path) && hl_decode(&map->file, encoding))
        parse_map(map);
    cli_list_file_require(&map->file);
    add_map(settings, map);
}

static void read_allowed(cli_text_settings *settings, const char *path, hl_options options)
{
    options.stars = false;
    hl_list *list = &settings->files[settings->file_count++];
    hayrake_options folding = cli_text_settings_options(settings);
    cli_list_read_side(list, path, &options);
    hl_drop_folded(list, &folding);
    cli_list_file_require(&list->file);
    cli_list_add_all(&settings->allowed, list);
}

void cli_text_settings_read(cli_text_settings *settings, const cli_pattern_request *request)
{
    hl_options options = cli_given_list_options();
    *settings = (cli_text_settings){.flags = request->flags, .max_ignored = request->max_ignored};
    settings->files = cli_allocate(request->map_paths.count + request->allow_paths.count,
                                   sizeof *settings->files);
    for (size_t i = 0; i < request->ignore.count; i++)
        add_characters(&settings->ignored, hl_chunk_of(request->ignore.items[i]));
    for (size_t i = 0; i < request->word_characters.count; i++)
        add_characters(&settings->word_characters, hl_chunk_of(request->word_characters.items[i]));
    for (size_t i = 0; i < request->map_paths.count; i++)
        read_map(settings, request->map_paths.items[i], options.encoding);
    for (size_t i = 0; i < request->allow_paths.count; i++)
        read_allowed(settings, request->allow_paths.items[i], options);
}

static bool saved_string(const hayrake_matcher *matcher, hayrake_option_list list, size_t index,
                         hl_chunk *string)
{
    string->bytes = hayrake_option_string(matcher, list, index, &string->length);
    return string->bytes != NULL;
}

void cli_text_settings_of(cli_text_settings *settings, const hayrake_matcher *matcher)
{
    hayrake_info info = {.size = sizeof info};
    cli_check(hayrake_describe(matcher, &info));
    *settings = (cli_text_settings){.flags = info.flags, .max_ignored = info.max_ignored};
    hl_row row = {0};
    for (size_t i = 0; saved_string(matcher, HAYRAKE_LIST_IGNORED, i, &row.pattern); i++)
        add_characters(&settings->ignored, row.pattern);
    for (size_t i = 0; saved_string(matcher, HAYRAKE_LIST_WORD_CHARACTERS, i, &row.pattern); i++)
        add_characters(&settings->word_characters, row.pattern);
    for (size_t i = 0; saved_string(matcher, HAYRAKE_LIST_ALLOWED, i, &row.pattern); i++)
        cli_list_add(&settings->allowed, &row);
    for (size_t i = 0; saved_string(matcher, HAYRAKE_LIST_MAP_FROM, i, &row.pattern); i++) {
        saved_string(matcher, HAYRAKE_LIST_MAP_TO, i, &row.label);
        cli_list_add(&settings->map, &row);
    }
}

void cli_text_settings_free(cli_text_settings *settings)
{
    hl_free(&settings->ignored);
    hl_free(&settings->word_characters);
    hl_free(&settings->map);
    hl_free(&settings->allowed);
    for (size_t i = 0; i < settings->file_count; i++)
        hl_free(&settings->files[i]);
    free(settings->files);
}

static bool includes(const hl_list *whole, const hl_list *part, bool with_labels)
{
    hl_list both = {0};
    cli_list_add_all(&both, whole);
    cli_list_add_all(&both, part);
    bool *repeats = cli_list_repeats(&both, with_labels ? HL_BY_LABEL : 0);
    bool included = !memchr(repeats + whole->count, false, part->count);
    free(repeats);
    hl_free(&both);
    return included;
}

/* The order of the rows does not matter. */
static bool contradicts(const hl_list *given, const hl_list *saved, bool with_labels)
{
    return given->count > 0 &&
           !(includes(saved, given, with_labels) && includes(given, saved, with_labels));
}

const char *cli_flag_option(uint32_t flag)
{
    switch (flag) {
    case HAYRAKE_IGNORE_CASE:
        return "--ignore-case";
    case HAYRAKE_IGNORE_ASCII_CASE:
        return "--ascii-case";
    case HAYRAKE_NORMALIZE:
        return "--normalize";
    case HAYRAKE_IGNORE_ACCENTS:
        return "--no-accents";
    case HAYRAKE_IGNORE_NOISE:
        return "--ignore-noise";
    case HAYRAKE_WHOLE_WORDS:
        return "--words";
    case HAYRAKE_LOOSE_SPACES:
        return "--spaces";
    case HAYRAKE_IGNORE_REPEATS:
        return "--repeats";
    case HAYRAKE_LOOKALIKES:
        return "--lookalikes";
    default:
        return NULL;
    }
}

static uint32_t in_effect(uint32_t flags)
{
    if (flags & HAYRAKE_IGNORE_ACCENTS)
        flags |= HAYRAKE_NORMALIZE;
    return flags & HAYRAKE_IGNORE_CASE ? flags & ~(uint32_t)HAYRAKE_IGNORE_ASCII_CASE : flags;
}

const char *cli_text_settings_conflict(const cli_text_settings *given,
                                       const cli_text_settings *saved)
{
    uint32_t lacking = in_effect(given->flags) & given->flags & ~in_effect(saved->flags);
    if (lacking)
        return cli_flag_option(lacking & -lacking);
    if (given->max_ignored && given->max_ignored != saved->max_ignored)
        return "--max-ignored";
    if (contradicts(&given->ignored, &saved->ignored, false))
        return "--ignore";
    if (contradicts(&given->word_characters, &saved->word_characters, false))
        return "--word-chars";
    if (contradicts(&given->map, &saved->map, true))
        return "--map";
    return contradicts(&given->allowed, &saved->allowed, false) ? "--allow" : NULL;
}

static hayrake_strings strings_of(hl_column column, size_t count)
{
    return (hayrake_strings){column.items, column.lengths, count};
}

hayrake_options cli_text_settings_options(const cli_text_settings *settings)
{
    return (hayrake_options){
        .size = sizeof(hayrake_options),
        .flags = settings->flags,
        .max_ignored = settings->max_ignored,
        .allowed = strings_of(settings->allowed.patterns, settings->allowed.count),
        .ignored = strings_of(settings->ignored.patterns, settings->ignored.count),
        .word_characters =
            strings_of(settings->word_characters.patterns, settings->word_characters.count),
        .map_from = strings_of(settings->map.patterns, settings->map.count),
        .map_to = strings_of(settings->map.labels, settings->map.count),
    };
}
