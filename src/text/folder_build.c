#include "text/folder_build.h"

#include "text/repeats.h"

enum {
    CHARACTER_FLAGS = HAYRAKE_IGNORE_CASE | HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_ACCENTS |
                      HAYRAKE_IGNORE_NOISE | HR_COLLAPSING_FLAGS | HAYRAKE_LOOKALIKES,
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

static uint32_t first_code(const hr_strings *strings, size_t index)
{
    string item = string_at(strings, index);
    return hr_utf8_decode(item.bytes, item.length, false).code;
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
    if (status == HAYRAKE_OK)
        status = check_utf8(options->word_characters, "word_characters", error);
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

/* Visits each character that needs a listing: the case folds of the mapped ones too. */
static void visit_listed(hr_folder *folder, const hr_fold_options *options, visitor *visit)
{
    visit_characters(folder, options->ignored, visit);
    visit_characters(folder, options->word_characters, visit);
    visit_characters(folder, options->map_from, visit);
    for (size_t i = 0; i < hr_string_count(options->map_from); i++)
        visit(folder, hr_single_case_fold(folder->flags, first_code(options->map_from, i)));
}

static void count_blocks(hr_folder *folder, uint32_t code)
{
    folder->listing_blocks.count = HR_MAX(folder->listing_blocks.count, code / 64 + 1);
}

static void note_listed(hr_folder *folder, uint32_t code)
{
    folder->listing_blocks.at[code / 64].listed |= UINT64_C(1) << code % 64;
}

static void note_ignored(hr_folder *folder, uint32_t code)
{
    hr_listing_of(folder, code)->ignored = true;
    folder->ignores = true;
    folder->minds_marks |= (hr_traits(code) & HR_MARK) != 0;
}

static void note_word(hr_folder *folder, uint32_t code)
{
    hr_listing_of(folder, code)->word = true;
    if (code < 0x80)
        folder->ascii_word[code] = true;
}

static void note_mapped(hr_folder *folder, uint32_t code)
{
    folder->minds_marks |= (hr_traits(code) & HR_MARK) != 0;
}

/* Makes an empty listing for each character that needs one. */
static bool allocate_listings(hr_folder *folder, const hr_fold_options *options,
                              const hayrake_allocator *allocator)
{
    if (!HR_NEW_ZEROED(allocator, &folder->listing_blocks, folder->listing_blocks.count))
        return false;
    visit_listed(folder, options, note_listed);
    uint32_t listings = 0;
    for (size_t i = 0; i < folder->listing_blocks.count; i++) {
        folder->listing_blocks.at[i].first = listings;
        listings += hr_count_bits(folder->listing_blocks.at[i].listed);
    }
    return HR_NEW_ZEROED(allocator, &folder->listings, listings);
}

/* Of several rows for one character, the first counts; and its own beats that of another case. */
static void give_row(hr_listing *listing, hr_row_kind kind, uint32_t offset, size_t length)
{
    if (listing->row == HR_OWN_ROW || listing->row == kind)
        return;
    listing->row = (uint8_t)kind;
    listing->offset = offset;
    listing->length = (uint16_t)length;
}

static bool read_map(hr_folder *folder, const hr_fold_options *options,
                     const hayrake_allocator *allocator)
{
    if (!HR_NEW(allocator, &folder->replacements, options->map_to->bytes.count))
        return false;
    uint32_t offset = 0;
    for (size_t i = 0; i < hr_string_count(options->map_from); i++) {
        uint32_t from = first_code(options->map_from, i);
        string to = string_at(options->map_to, i);
        give_row(hr_listing_of(folder, from), HR_OWN_ROW, offset, to.length);
        give_row(hr_listing_of(folder, hr_single_case_fold(folder->flags, from)),
                 HR_ROW_OF_OTHER_CASE, offset, to.length);
        if (to.length > 0)
            memcpy(folder->replacements.at + offset, to.bytes, to.length);
        folder->ignores |= to.length == 0;
        folder->longest_row = HR_MAX(folder->longest_row, (uint32_t)to.length);
        offset += (uint32_t)to.length;
    }
    return true;
}

static bool read_lists(hr_folder *folder, const hr_fold_options *options,
                       const hayrake_allocator *allocator)
{
    visit_listed(folder, options, count_blocks);
    if (folder->listing_blocks.count == 0)
        return true;
    if (!allocate_listings(folder, options, allocator) || !read_map(folder, options, allocator))
        return false;
    visit_characters(folder, options->ignored, note_ignored);
    visit_characters(folder, options->word_characters, note_word);
    visit_characters(folder, options->map_from, note_mapped);
    return true;
}

static void choose_traits(hr_folder *folder)
{
    static const struct {
        uint32_t flag, changing, contextual;
    } effects[] = {
        {HAYRAKE_IGNORE_CASE, HR_CASE_FOLDS, 0},
        {HAYRAKE_NORMALIZE, HR_DECOMPOSES | HR_EMOJI_SELECTOR | HR_ONE_LETTER_SYMBOL,
         HR_MARK | HR_NON_STARTER_FIRST | HR_NON_STARTER_LAST | HR_JAMO_VOWEL | HR_JAMO_FINAL},
        {HAYRAKE_IGNORE_ACCENTS, HR_ACCENT | HR_STROKED, 0},
        {HAYRAKE_IGNORE_NOISE, HR_NOISE, HR_MARK},
        {HAYRAKE_LOOSE_SPACES, HR_WHITE_SPACE, 0},
        {HAYRAKE_LOOKALIKES, HR_LOOKS_ALIKE, 0},
    };
    for (size_t i = 0; i < HR_COUNT_OF(effects); i++) {
        if (folder->flags & effects[i].flag) {
            folder->changing |= effects[i].changing;
            folder->contextual |= effects[i].contextual;
        }
    }
}

/* Whether any of the 64 characters from `first` on may need more than copying. */
static bool block_matters(const hr_folder *folder, uint32_t first)
{
    return hr_is_surrogate(first) ||
           (hr_block_of(first)->any_traits & (folder->changing | folder->contextual)) ||
           (first / 64 < folder->listing_blocks.count &&
            folder->listing_blocks.at[first / 64].listed);
}

static hr_treatment treatment_of(const hr_folder *folder, uint32_t traits)
{
    const uint32_t depends = HR_MARK | HR_NON_STARTER_FIRST | HR_NON_STARTER_LAST | HR_JAMO_VOWEL |
                             HR_LOOKS_ALIKE | HR_ONE_LETTER_SYMBOL | HR_CASE_FOLDS | HR_WHITE_SPACE;
    uint32_t changing = traits & folder->changing;
    uint32_t contextual = traits & folder->contextual;
    if ((changing & HR_NOISE) && !((changing | contextual) & depends))
        return HR_SKIP;
    if (changing || (contextual && (folder->flags & HR_COLLAPSING_FLAGS)))
        return HR_FOLD;
    return contextual & HR_NON_STARTER_LAST ? HR_COPY_NON_STARTER
           : contextual                     ? HR_COPY_MARK
                                            : HR_COPY;
}

/* Fills the tables that let the text's commonest characters bypass hr_fold_next. */
static void make_shortcuts(hr_folder *folder)
{
    for (uint32_t kind = 0; kind < hr_unicode_kinds; kind++)
        folder->treatments[kind] = (uint8_t)treatment_of(folder, hr_unicode_traits[kind]);
    for (uint32_t code = 0x80; code < 0x800; code++)
        folder->sieve.plain[code / 8] |=
            (uint8_t)((hr_treatment_of(folder, code) == HR_COPY) << code % 8);
    for (uint32_t lead = 0; lead < 16; lead++) {
        uint32_t overlong = lead == 0 ? 0x800 / 64 : 0;
        uint32_t block = 64;
        while (block > overlong && !block_matters(folder, (lead * 64 + block - 1) * 64))
            block--;
        folder->sieve.sets.least_second[lead] = (uint8_t)(0x80 + block);
    }
}

static void make_ascii_table(hr_folder *folder)
{
    hr_fold_sets *sets = &folder->sieve.sets;
    if (folder->flags & HR_COLLAPSING_FLAGS)
        folder->ascii_folding = HR_ASCII_LETTERS_CHANGE;
    for (uint32_t code = 0; code < 0x80; code++) {
        uint8_t bytes[HR_MAX_FOLDED];
        hr_folded folded = hr_fold_alone(folder, code, bytes);
        folder->ascii[code] = folded.length == 1 ? bytes[0] : HR_ASCII_OTHER;
        if (folded.length != 1)
            folder->ascii_notes[code] =
                folded.fate == HR_IGNORED ? HR_ASCII_SKIPPED : HR_ASCII_HARD;
        else if (hr_first_cluster(folder->flags, bytes, 1).identity != 0)
            folder->ascii_notes[code] = HR_ASCII_MAY_REPEAT;
        if (folder->ascii[code] == (hr_folds_ascii_case(folder) ? hr_lower_ascii(code) : code))
            continue;
        uint32_t traits = hr_traits(code);
        bool is_skipped = folded.fate == HR_IGNORED && !hr_may_start_group(folder->flags, traits);
        (is_skipped ? sets->ignored : sets->changed)[code % 16] |= (uint8_t)(1 << code / 16);
        hr_ascii_folding folding = traits & HR_LETTER ? HR_ASCII_LETTERS_CHANGE
                                   : is_skipped       ? HR_ASCII_SOME_IGNORED
                                                      : HR_ASCII_SIGNS_CHANGE;
        folder->ascii_folding = HR_MAX(folder->ascii_folding, folding);
    }
}

hayrake_status hr_folder_init(hr_folder *folder, const hr_fold_options *options,
                              const hayrake_allocator *allocator, hayrake_error *error)
{
    uint32_t flags = options->flags;
    flags |= flags & HAYRAKE_IGNORE_ACCENTS ? HAYRAKE_NORMALIZE : 0;
    *folder = (hr_folder){
        .flags = flags,
        .max_ignored = options->max_ignored ? options->max_ignored : HR_DEFAULT_MAX_IGNORED,
        .ignores = flags & HAYRAKE_IGNORE_NOISE,
        .minds_marks = flags & (HAYRAKE_IGNORE_NOISE | HAYRAKE_NORMALIZE),
    };
    hayrake_status status = check_options(options, error);
    if (status != HAYRAKE_OK)
        return status;
    for (uint32_t code = 0; code < 0x80; code++)
        folder->ascii_word[code] = hr_traits(code) & HR_WORD;
    if (!read_lists(folder, options, allocator)) {
        hr_folder_free(folder, allocator);
        return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                       "out of memory for the characters that the options list");
    }
    folder->checks_allowed = folder->ignores && options->has_allowed;
    if (!(flags & CHARACTER_FLAGS) && !folder->ignores && hr_string_count(options->map_from) == 0) {
        folder->folding = hr_folds_ascii_case(folder) ? HR_FOLD_BYTES : HR_FOLD_NOTHING;
        return HAYRAKE_OK;
    }
    folder->folding = HR_FOLD_CHARACTERS;
    choose_traits(folder);
    make_shortcuts(folder);
    make_ascii_table(folder);
    return HAYRAKE_OK;
}

void hr_folder_free(hr_folder *folder, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &folder->listing_blocks);
    hr_free_array(allocator, &folder->listings);
    hr_free_array(allocator, &folder->replacements);
}

size_t hr_folder_memory(const hr_folder *folder)
{
    return folder->listing_blocks.allocated + folder->listings.allocated +
           folder->replacements.allocated;
}
