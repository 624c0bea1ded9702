#include "images.h"

#include "support/require.h"
#include "support/rng.h"

enum { TEXT_LENGTH = 1300, LONGEST_WORD = 64 };

static void add_all(string_list *list, const char *const *strings)
{
    for (; *strings; strings++)
        string_list_add(list, *strings, strlen(*strings));
}

#define ADD(list, ...) add_all(list, (const char *const[]){__VA_ARGS__, NULL})

static void add_random(string_list *list, test_rng *rng, size_t count, size_t shortest,
                       size_t longest, unsigned letters)
{
    for (size_t i = 0; i < count; i++) {
        char word[LONGEST_WORD];
        size_t length = rng_between(rng, shortest, longest);
        rng_fill(rng, word, length, letters);
        string_list_add(list, word, length);
    }
}

static void add_nested(string_list *list)
{
    char run[40];
    memset(run, 'a', sizeof run);
    for (size_t length = sizeof run; length > 0; length--)
        string_list_add(list, run, length);
    ADD(list, "aab", "baaaa", "aaaaaaac");
    /* Tails, with short suffixes and long ones. */
    ADD(list, "0123456789!?", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "BCDEFGHIJKLMNOPQRSTUV.");
}

static void add_human(specimen *source)
{
    source->flags = HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ACCENTS | HAYRAKE_IGNORE_NOISE;
    source->max_ignored = 2;
    ADD(&source->patterns, "Straße", "café", "敏感词", "ﬁne", "s", "\xC3stray", "敏感");
    ADD(&source->allowed, "不敏感");
    ADD(&source->ignored, "~x");
    ADD(&source->map_from, "詞", "0");
    ADD(&source->map_to, "词", "o");
}

/* Patterns and pieces of them, among the things that the options act on. */
static void write_text(specimen *source, test_rng *rng)
{
    static const char *const fillers[] = {" ", "-",  "-----", "\n", "\xCC\x81",
                                          "ß", "不", "\xFF",  "A"};
    const string_list *patterns = &source->patterns;
    while (source->text.length < TEXT_LENGTH) {
        const char *piece = fillers[rng_below(rng, HR_COUNT_OF(fillers))];
        size_t length = strlen(piece);
        if (patterns->count > 0 && !rng_one_in(rng, 3)) {
            size_t id = rng_below(rng, patterns->count);
            piece = patterns->items[id];
            length = patterns->lengths[id];
            length = rng_one_in(rng, 4) ? rng_between(rng, 1, length) : length;
        }
        byte_list_collect(piece, length, &source->text);
    }
}

specimen specimen_make(size_t index)
{
    specimen source = {0};
    test_rng rng = {index};
    string_list *patterns = &source.patterns;
    switch (index) {
    case 0:
        ADD(patterns, "he", "she", "his", "hers", "he", "h");
        ADD(&source.labels, "pronoun", "", "his", "possessive", "again", "letter");
        break;
    case 1: /* dense */
        add_random(patterns, &rng, 60, 1, 6, 3);
        break;
    case 2: /* few */
        add_random(patterns, &rng, 5, 5, 24, 26);
        break;
    case 3: /* several tiers */
        add_random(patterns, &rng, 3, 3, 4, 256);
        add_random(patterns, &rng, 150, 8, 12, 256);
        break;
    case 4: /* a long stride */
        add_random(patterns, &rng, 110, 32, 40, 256);
        break;
    case 5:
        add_nested(patterns);
        break;
    case 6:
        add_human(&source);
        break;
    case 7:
        source.flags = HAYRAKE_IGNORE_ASCII_CASE | HAYRAKE_WHOLE_WORDS;
        ADD(patterns, "Gate", "gate 12", "a", "é");
        ADD(&source.allowed, "a gate");
        break;
    case 9: /* format 2 */
        source.flags = HAYRAKE_IGNORE_CASE | HAYRAKE_LOOSE_SPACES | HAYRAKE_IGNORE_REPEATS;
        source.is_edited = true;
        ADD(patterns, "gone", "good", "big apple", "go");
        break;
    default: /* the empty set */
        break;
    }
    write_text(&source, &rng);
    return source;
}

static hayrake_strings view(const string_list *list)
{
    return (hayrake_strings){list->items, list->lengths, list->count};
}

hayrake_matcher *specimen_compile(const specimen *source, hayrake_allocator allocator)
{
    hayrake_options options = {.size = sizeof options,
                               .allocator = allocator,
                               .flags = source->flags,
                               .max_ignored = source->max_ignored,
                               .labels = view(&source->labels),
                               .allowed = view(&source->allowed),
                               .ignored = view(&source->ignored),
                               .map_from = view(&source->map_from),
                               .map_to = view(&source->map_to)};
    hayrake_matcher *matcher = string_list_compile(&source->patterns, &options);
    if (!source->is_edited)
        return matcher;
    hayrake_changes changes = {.size = sizeof changes,
                               .added = {(const char *[]){"A"}, NULL, 1},
                               .rules = (uint32_t[]){HAYRAKE_RULE_CASE | HAYRAKE_RULE_WORD_END},
                               .groups = (uint32_t[]){3},
                               .removed = (uint32_t[]){0},
                               .removed_count = 1};
    hayrake_matcher *edited;
    REQUIRE(hayrake_edit(matcher, &changes, &edited, NULL) == HAYRAKE_OK);
    hayrake_free(matcher);
    return edited;
}

void specimen_free(specimen *source)
{
    string_list *lists[] = {&source->patterns, &source->labels,   &source->allowed,
                            &source->ignored,  &source->map_from, &source->map_to};
    for (size_t i = 0; i < HR_COUNT_OF(lists); i++)
        string_list_free(lists[i]);
    byte_list_free(&source->text);
}

byte_list image_of(const hayrake_matcher *matcher)
{
    byte_list image = {0};
    REQUIRE(hayrake_save(matcher, byte_list_collect, &image) == HAYRAKE_OK);
    return image;
}

byte_list image_of_specimen(const specimen *source)
{
    hayrake_matcher *matcher = specimen_compile(source, (hayrake_allocator){0});
    byte_list image = image_of(matcher);
    hayrake_free(matcher);
    return image;
}

hr_image_header *image_header(const byte_list *image)
{
    return (hr_image_header *)image->bytes;
}

uint8_t *image_section(const byte_list *image, size_t index, size_t *length)
{
    const uint64_t *lengths = (const uint64_t *)(image_header(image) + 1);
    uint64_t offset = hr_first_section_offset(image_header(image)->sections);
    for (size_t i = 0; i < index; i++)
        offset += hr_image_align(lengths[i]);
    *length = lengths[index];
    return (uint8_t *)image->bytes + offset;
}

void image_seal(byte_list *image)
{
    if (image->length % HR_IMAGE_ALIGNMENT != sizeof(uint64_t))
        return;
    hr_checksum sum = hr_checksum_start();
    hr_checksum_add(&sum, (const uint8_t *)image->bytes, image->length - sizeof(uint64_t));
    uint64_t value = hr_checksum_value(&sum);
    memcpy(image->bytes + sum.length, &value, sizeof value);
}

static match_list find(const hayrake_matcher *matcher, const byte_list *text, hayrake_mode mode)
{
    match_list found = {0};
    REQUIRE(hayrake_find(matcher, text->bytes, text->length, mode, match_list_collect, &found) ==
            HAYRAKE_OK);
    return found;
}

void require_alike(const hayrake_matcher *expected, const hayrake_matcher *actual,
                   const byte_list *text)
{
    for (hayrake_mode mode = HAYRAKE_ALL; mode <= HAYRAKE_EARLIEST; mode++) {
        match_list wanted = find(expected, text, mode);
        match_list found = find(actual, text, mode);
        REQUIRE(wanted.count > 0 || hayrake_pattern_count(expected) == 0);
        REQUIRE(match_list_equal(&wanted, &found));
        match_list_free(&wanted);
        match_list_free(&found);
    }
    byte_list one = image_of(expected);
    byte_list other = image_of(actual);
    REQUIRE(one.length == other.length && memcmp(one.bytes, other.bytes, one.length) == 0);
    byte_list_free(&one);
    byte_list_free(&other);
}
