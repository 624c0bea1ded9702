/* Builds a folder from the options. */
#include "text/folder.h"

enum {
    CHARACTER_FLAGS =
        HAYRAKE_IGNORE_CASE | HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_ACCENTS | HAYRAKE_IGNORE_NOISE,
    KNOWN_FLAGS = CHARACTER_FLAGS | HAYRAKE_IGNORE_ASCII_CASE | HAYRAKE_WHOLE_WORDS,
};

typedef struct {
    const uint8_t *bytes;
    size_t length;
} string;

static string string_at(const hr_strings *strings, size_t index)
{
    return (string){hr_string(strings, (uint32_t)index),
                    hr_string_length(strings, (uint32_t)index)};
}

static hayrake_status check_utf8(const hr_strings *strings, const char *name, hayrake_error *error)
{
    for (size_t i = 0; i < hr_string_count(strings); i++) {
        string item = string_at(strings, i);
        if (!hr_utf8_valid(item.bytes, item.length))
            return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                           "%s[%zu] is not UTF-8; convert it first", name, i);
    }
    return HAYRAKE_OK;
}

static hayrake_status check_map(const hr_fold_options *options, hayrake_error *error)
{
    if (hr_string_count(options->map_from) != hr_string_count(options->map_to))
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "map_from has %u items and map_to has %u; they must pair up",
                       hr_string_count(options->map_from), hr_string_count(options->map_to));
    for (size_t i = 0; i < hr_string_count(options->map_from); i++) {
        string from = string_at(options->map_from, i);
        size_t characters = hr_utf8_count(from.bytes, from.length, false);
        if (characters != 1)
            return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                           "map_from[%zu] has %zu characters; it must have one", i, characters);
        if (string_at(options->map_to, i).length > HR_MAX_MAP_BYTES)
            return hr_fail(error, HAYRAKE_ERROR_LIMIT, HAYRAKE_NO_PATTERN,
                           "map_to[%zu] is past the limit of %d bytes", i, HR_MAX_MAP_BYTES);
    }
    return HAYRAKE_OK;
}

static hayrake_status check_options(const hr_fold_options *options, hayrake_error *error)
{
    if (options->flags & ~(uint32_t)KNOWN_FLAGS)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the flags 0x%x are not known to release " HAYRAKE_VERSION,
                       options->flags & ~(uint32_t)KNOWN_FLAGS);
    hayrake_status status = check_utf8(options->ignored, "ignored", error);
    if (status == HAYRAKE_OK)
        status = check_utf8(options->map_from, "map_from", error);
    if (status == HAYRAKE_OK)
        status = check_utf8(options->map_to, "map_to", error);
    return status == HAYRAKE_OK ? check_map(options, error) : status;
}

typedef void visitor(hr_folder *folder, uint32_t code);

static void visit_characters(hr_folder *folder, const hr_strings *strings, visitor *visit)
{
    for (size_t i = 0; i < hr_string_count(strings); i++) {
        string item = string_at(strings, i);
        for (size_t at = 0; at < item.length;) {
            hr_character character = hr_utf8_decode(item.bytes + at, item.length - at, false);
            visit(folder, character.code);
            at += character.length;
        }
    }
}

static void count_blocks(hr_folder *folder, uint32_t code)
{
    folder->rule_blocks.count = HR_MAX(folder->rule_blocks.count, code / 64 + 1);
}

static void mark_ruled(hr_folder *folder, uint32_t code)
{
    folder->rule_blocks.at[code / 64].ruled |= UINT64_C(1) << code % 64;
}

static void mark_ignored(hr_folder *folder, uint32_t code)
{
    hr_rule_for(folder, code)->ignored = true;
    folder->ignores = true;
}

/* Makes an empty rule for each character that the options name. */
static bool allocate_rules(hr_folder *folder, const hr_fold_options *options,
                           const hayrake_allocator *allocator)
{
    if (!HR_NEW(allocator, &folder->rule_blocks, folder->rule_blocks.count))
        return false;
    memset(folder->rule_blocks.at, 0, folder->rule_blocks.allocated);
    visit_characters(folder, options->ignored, mark_ruled);
    visit_characters(folder, options->map_from, mark_ruled);
    uint32_t rules = 0;
    for (size_t i = 0; i < folder->rule_blocks.count; i++) {
        folder->rule_blocks.at[i].first = rules;
        rules += hr_count_bits(folder->rule_blocks.at[i].ruled);
    }
    return HR_NEW_ZEROED(allocator, &folder->rules, rules);
}

/* Of several rows for one character, the first counts. */
static bool read_map(hr_folder *folder, const hr_fold_options *options,
                     const hayrake_allocator *allocator)
{
    if (!HR_NEW(allocator, &folder->replacements, options->map_to->bytes.count))
        return false;
    uint32_t offset = 0;
    for (size_t i = 0; i < hr_string_count(options->map_from); i++) {
        string from = string_at(options->map_from, i);
        string to = string_at(options->map_to, i);
        hr_rule *rule = hr_rule_for(folder, hr_utf8_decode(from.bytes, from.length, false).code);
        if (rule->mapped)
            continue;
        *rule = (hr_rule){offset, (uint16_t)to.length, .mapped = true, .ignored = rule->ignored};
        if (to.length > 0)
            memcpy(folder->replacements.at + offset, to.bytes, to.length);
        else
            folder->ignores = true;
        offset += rule->length;
    }
    return true;
}

static hr_fold_block summarize_block(const hr_folder *folder, uint32_t first)
{
    if (hr_is_surrogate(first))
        return (hr_fold_block){.changed = UINT64_MAX};
    const uint64_t *has = hr_block_of(first)->has;
    hr_fold_block block = {0};
    if (folder->flags & HAYRAKE_IGNORE_NOISE)
        block.changed = block.ignored = has[HR_NOISE];
    if (folder->flags & HAYRAKE_IGNORE_CASE)
        block.changed |= has[HR_CASE_FOLDS];
    if (folder->flags & HAYRAKE_NORMALIZE)
        block.changed |= has[HR_DECOMPOSES];
    if ((folder->flags & HAYRAKE_IGNORE_ACCENTS) && first >= HR_FIRST_ACCENT &&
        first <= HR_LAST_ACCENT)
        block.changed |= has[HR_MARK];
    if (first / 64 >= folder->rule_blocks.count)
        return block;
    for (uint64_t left = folder->rule_blocks.at[first / 64].ruled; left; left &= left - 1) {
        uint64_t bit = left & -left;
        bool mapped = hr_rule_for(folder, first + (uint32_t)__builtin_ctzll(left))->mapped;
        block.changed |= bit;
        block.ignored = mapped ? block.ignored & ~bit : block.ignored | bit;
    }
    return block;
}

/* Fills the tables that let the text's commonest characters bypass hr_fold_character. */
static bool summarize(hr_folder *folder, const hayrake_allocator *allocator)
{
    if (!HR_NEW(allocator, &folder->bmp, HR_BMP / 64))
        return false;
    for (uint32_t first = 0; first < HR_BMP; first += 64) {
        hr_fold_block block = summarize_block(folder, first);
        if (folder->flags & HAYRAKE_NORMALIZE)
            block.marks = hr_block_of(first)->has[HR_MARK] & ~block.changed;
        folder->bmp.at[first / 64] = block;
    }
    for (uint32_t lead = 0; lead < 16; lead++) {
        uint32_t overlong = lead == 0 ? 0x800 / 64 : 0;
        const hr_fold_block *blocks = &folder->bmp.at[lead * 64];
        uint32_t block = 64;
        while (block > overlong && !(blocks[block - 1].changed | blocks[block - 1].marks))
            block--;
        folder->sieve.least_second[lead] = (uint8_t)(0x80 + block);
    }
    for (uint32_t code = 0; code < 0x80; code++) {
        uint8_t bytes[HR_MAX_FOLDED_CHARACTER];
        hr_folded folded = hr_fold_character(folder, code, bytes);
        folder->ascii[code] = folded.length == 1 ? bytes[0] : HR_ASCII_OTHER;
        if (folder->ascii[code] != (hr_folds_ascii_case(folder) ? hr_lower_ascii(code) : code))
            (folded.ignored ? folder->sieve.ignored : folder->sieve.changed)[code % 16] |=
                (uint8_t)(1 << code / 16);
    }
    return true;
}

hayrake_status hr_folder_init(hr_folder *folder, const hr_fold_options *options,
                              const hayrake_allocator *allocator, hayrake_error *error)
{
    *folder = (hr_folder){
        .flags = options->flags | (options->flags & HAYRAKE_IGNORE_ACCENTS ? HAYRAKE_NORMALIZE : 0),
        .max_ignored = options->max_ignored ? options->max_ignored : HR_DEFAULT_MAX_IGNORED,
        .ignores = options->flags & HAYRAKE_IGNORE_NOISE,
    };
    hayrake_status status = check_options(options, error);
    if (status != HAYRAKE_OK)
        return status;
    visit_characters(folder, options->ignored, count_blocks);
    visit_characters(folder, options->map_from, count_blocks);
    bool ruled = folder->rule_blocks.count > 0;
    if (!ruled && !(folder->flags & CHARACTER_FLAGS)) {
        folder->folding = hr_folds_ascii_case(folder) ? HR_FOLD_BYTES : HR_FOLD_NOTHING;
        return HAYRAKE_OK;
    }
    folder->folding = HR_FOLD_CHARACTERS;
    if (!ruled ||
        (allocate_rules(folder, options, allocator) && read_map(folder, options, allocator))) {
        visit_characters(folder, options->ignored, mark_ignored);
        if (summarize(folder, allocator))
            return HAYRAKE_OK;
    }
    hr_folder_free(folder, allocator);
    return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                   "out of memory for the folding tables");
}

void hr_folder_free(hr_folder *folder, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &folder->bmp);
    hr_free_array(allocator, &folder->rule_blocks);
    hr_free_array(allocator, &folder->rules);
    hr_free_array(allocator, &folder->replacements);
}

size_t hr_folder_memory(const hr_folder *folder)
{
    return folder->bmp.allocated + folder->rule_blocks.allocated + folder->rules.allocated +
           folder->replacements.allocated;
}
