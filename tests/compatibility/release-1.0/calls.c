/* Calls every function of release 1.0, but for the two on files, which saved.c calls. */
#include "common.h"

#define GARBAGE 0xA5

/* Declares `it.options` as a program may that assigns each field: garbage lies in the padding after
 * the `last` one, and behind the struct, where a later release has more fields. */
#define DIRTY(type, last)                                                                          \
    struct {                                                                                       \
        type options;                                                                              \
        unsigned char behind[256];                                                                 \
    } it;                                                                                          \
    memset(&it, GARBAGE, sizeof it);                                                               \
    memset(&it, 0, offsetof(type, last) + sizeof it.options.last);                                 \
    it.options.size = sizeof(type)

static int note_bytes(const void *bytes, size_t length, void *context)
{
    (void)context;
    NOTE("%.*s", (int)length, (const char *)bytes);
    return 0;
}

static int note_pattern(uint32_t pattern, void *context)
{
    (void)context;
    NOTE("%d ", (int)pattern);
    return 0;
}

static hayrake_matcher *build(void)
{
    DIRTY(hayrake_options, map_to);
    it.options.flags = HAYRAKE_IGNORE_ASCII_CASE;
    it.options.labels = (hayrake_strings)STRINGS("0", "1", "2", "3");
    it.options.allowed = (hayrake_strings)STRINGS("the");
    const char *patterns[] = {"he", "she", "his", "hers"};
    hayrake_matcher *matcher;
    OK(hayrake_compile(patterns, NULL, 4, &it.options, &matcher, NULL));
    return matcher;
}

static void search(const hayrake_matcher *matcher)
{
    const char *const found[] = {[HAYRAKE_ALL] = "1+3:1 2+2:0 2+4:3 7+2:0 7+4:3 ",
                                 [HAYRAKE_LONGEST] = "1+3:1 7+4:3 ",
                                 [HAYRAKE_FIRST] = "1+3:1 7+2:0 ",
                                 [HAYRAKE_EARLIEST] = "1+3:1 7+2:0 "};
    for (hayrake_mode mode = HAYRAKE_ALL; mode <= HAYRAKE_EARLIEST; mode++) {
        OK(hayrake_find(matcher, "uSHErs hers the", 15, mode, note_matches, NULL));
        expect(found[mode]);
    }
    hayrake_match match;
    OK(hayrake_find_one(matcher, "ushers", 6, HAYRAKE_ALL, &match));
    CHECK(match.start == 1 && match.length == 3 && match.pattern == 1);
    bool any = true;
    OK(hayrake_contains(matcher, "the", 3, &any));
    CHECK(!any);
    uint64_t counts[4];
    hayrake_totals totals;
    OK(hayrake_count(matcher, "he ushers", 9, HAYRAKE_ALL, counts, &totals));
    CHECK(counts[0] == 2 && counts[2] == 0 && totals.matches == 4 && totals.patterns == 3);
}

static int choose_x(const hayrake_match *match, const char **replacement, size_t *length,
                    void *context)
{
    (void)context;
    *replacement = "xxxx";
    *length = match->length;
    return 0;
}

static void stream(hayrake_scanner *scanner)
{
    OK(hayrake_begin_find(scanner, HAYRAKE_ALL, note_matches, NULL));
    OK(hayrake_feed(scanner, "--s", 3));
    CHECK(hayrake_settled(scanner) == 2);
    hayrake_reset(scanner);
    OK(hayrake_feed(scanner, "és", 3));
    OK(hayrake_finish(scanner, "he", 2));
    expect("1+3:1 2+2:0 ");

    hayrake_totals totals;
    OK(hayrake_begin_count(scanner, HAYRAKE_LONGEST));
    OK(hayrake_finish(scanner, "ushers his", 10));
    OK(hayrake_take_counts(scanner, NULL, &totals));
    CHECK(totals.matches == 2);

    OK(hayrake_begin_mask(scanner, "#", 1, note_bytes, NULL));
    OK(hayrake_finish(scanner, "ushers ", 7));
    OK(hayrake_begin_replace(scanner, HAYRAKE_LONGEST, NULL, note_bytes, NULL));
    OK(hayrake_finish(scanner, "ushers ", 7));
    OK(hayrake_begin_replace(scanner, HAYRAKE_LONGEST, choose_x, note_bytes, NULL));
    OK(hayrake_finish(scanner, "ushers", 6));
    expect("u##### u1rs uxxxrs");
}

static int note_rows(const hayrake_match *matches, const uint64_t *rows, size_t count,
                     void *context)
{
    for (size_t i = 0; i < count; i++) {
        NOTE("%d/", (int)rows[i]);
        note_matches(matches + i, 1, context);
    }
    return 0;
}

static void search_rows(hayrake_scanner *scanner)
{
    hayrake_batch narrow = {"hishe-she", (const int32_t[]){0, 4, 6, 9}, NULL, 3};
    hayrake_batch wide = {narrow.data, NULL, (const int64_t[]){0, 4, 6, 9}, 3};
    OK(hayrake_batch_find(scanner, &narrow, HAYRAKE_ALL, note_rows, NULL));
    expect("0/0+3:2 2/0+3:1 2/1+2:0 ");
    uint64_t counts[3];
    bool found[3];
    OK(hayrake_batch_count(scanner, &wide, HAYRAKE_ALL, counts));
    OK(hayrake_batch_contains(scanner, &wide, found));
    CHECK(counts[0] == 1 && counts[1] == 0 && counts[2] == 2 && found[0] && !found[1] && found[2]);
}

static void scan(const hayrake_matcher *matcher)
{
    DIRTY(hayrake_scanner_options, method);
    it.options.flags = HAYRAKE_CHAR_OFFSETS | HAYRAKE_SURROGATES;
    it.options.threads = 2;
    for (hayrake_method method = HAYRAKE_METHOD_AUTO; method <= HAYRAKE_METHOD_RUN; method++) {
        hayrake_scanner *scanner;
        it.options.method = method;
        OK(hayrake_scanner_new(matcher, &it.options, &scanner, NULL));
        stream(scanner);
        search_rows(scanner);
        hayrake_scanner_free(scanner);
    }
}

static int note_state(const hayrake_state *state, void *context)
{
    (void)context;
    if (state->depth > 0)
        NOTE("%d%c%s ", (int)state->depth, state->byte, state->pattern_count ? "!" : "");
    return 0;
}

static void look_inside(const hayrake_matcher *matcher)
{
    size_t length;
    CHECK(hayrake_pattern_count(matcher) == 4 && hayrake_memory(matcher) > 0);
    CHECK(memcmp(hayrake_pattern(matcher, 3, &length), "hers", 4) == 0 && length == 4);
    CHECK(*hayrake_label(matcher, 2, &length) == '2' && length == 1);
    CHECK(*hayrake_option_string(matcher, HAYRAKE_LIST_ALLOWED, 0, &length) == 't' && length == 3);
    OK(hayrake_lookup(matcher, "HE", 2, HAYRAKE_EQUAL, note_pattern, NULL));
    OK(hayrake_lookup(matcher, "herself", 7, HAYRAKE_PREFIXES, note_pattern, NULL));
    OK(hayrake_lookup(matcher, "h", 1, HAYRAKE_EXTENSIONS, note_pattern, NULL));
    OK(hayrake_fold(matcher, "Hay", 3, note_bytes, NULL));
    expect("0 0 3 0 3 2 hay");
    OK(hayrake_visit_states(matcher, note_state, NULL));
    expect("1h 1s 1t 2e! 2i 2h 2h 3r 3s! 3e! 3e 4s! ");

    DIRTY(hayrake_info, reason);
    const hayrake_info *info = &it.options;
    OK(hayrake_describe(matcher, &it.options));
    CHECK(info->size == sizeof *info && info->flags == HAYRAKE_IGNORE_ASCII_CASE);
    CHECK(info->max_ignored == 32 && info->has_labels && info->states == 13);
    CHECK(info->shortest == 2 && info->longest == 4 && *info->kernel && *info->reason);
    for (size_t i = 0; i < sizeof it.behind; i++)
        CHECK(it.behind[i] == GARBAGE);
}

static char image[1 << 16];
static size_t image_length;

static int add_to_image(const void *bytes, size_t length, void *context)
{
    (void)context;
    CHECK(length <= sizeof image - image_length);
    memcpy(image + image_length, bytes, length);
    image_length += length;
    return 0;
}

static void *allocate(size_t size, void *live_bytes)
{
    *(size_t *)live_bytes += size;
    return malloc(size);
}

static void release(void *memory, size_t size, void *live_bytes)
{
    *(size_t *)live_bytes -= size;
    free(memory);
}

static void save_and_load(const hayrake_matcher *matcher)
{
    OK(hayrake_save(matcher, add_to_image, NULL));
    CHECK(memcmp(image, HAYRAKE_MAGIC, 8) == 0);
    size_t live_bytes = 0;
    DIRTY(hayrake_load_options, flags);
    it.options.allocator = (hayrake_allocator){allocate, release, &live_bytes};
    it.options.flags = HAYRAKE_COPY | HAYRAKE_TRUSTED;
    hayrake_matcher *loaded;
    OK(hayrake_load(image, image_length, &it.options, &loaded, NULL));
    CHECK(live_bytes >= image_length);
    search(loaded);
    hayrake_free(loaded);
    CHECK(live_bytes == 0);
}

static int note_sites(const hayrake_site *sites, size_t count, void *context)
{
    (void)context;
    for (size_t i = 0; i < count; i++)
        NOTE("%d-%d:%d~%d ", (int)sites[i].start, (int)sites[i].end, (int)sites[i].pattern,
             (int)sites[i].mismatches);
    return 0;
}

static void find_sites(const hayrake_wildcards *wildcards, const char *text)
{
    DIRTY(hayrake_scanner_options, method);
    hayrake_wildcard_scanner *scanner;
    OK(hayrake_wildcard_scanner_new(wildcards, &it.options, note_sites, NULL, &scanner, NULL));
    OK(hayrake_wildcard_feed(scanner, text, 1));
    hayrake_wildcard_reset(scanner);
    OK(hayrake_wildcard_feed(scanner, text, 2));
    OK(hayrake_wildcard_finish(scanner, text + 2, strlen(text) - 2));
    hayrake_wildcard_scanner_free(scanner);
}

static void search_with_wildcards(const char *pattern, hayrake_syntax syntax, const char *text)
{
    DIRTY(hayrake_wildcard_options, mismatches);
    it.options.syntax = syntax;
    it.options.flags = syntax == HAYRAKE_SIGNATURES ? HAYRAKE_ONCE : 0;
    it.options.mismatches = syntax == HAYRAKE_MOTIFS;
    hayrake_wildcards *wildcards;
    OK(hayrake_wildcards_compile(&pattern, NULL, 1, &it.options, &wildcards, NULL));
    find_sites(wildcards, text);
    hayrake_wildcards_free(wildcards);
}

static void fail(void)
{
    hayrake_matcher *matcher;
    hayrake_error error;
    CHECK(hayrake_compile((const char *[]){"a", ""}, NULL, 2, NULL, &matcher, &error) ==
          HAYRAKE_ERROR_PATTERN);
    CHECK(!matcher && error.status == HAYRAKE_ERROR_PATTERN && error.pattern == 1 &&
          *error.message);
    CHECK(*hayrake_status_text(error.status));
    hayrake_options unreleased = {.size = sizeof unreleased - sizeof(size_t)};
    CHECK(hayrake_compile(NULL, NULL, 0, &unreleased, &matcher, NULL) == HAYRAKE_ERROR_ARGUMENT);
}

int main(void)
{
    CHECK(strncmp(hayrake_version(), "1.", 2) == 0);
    hayrake_matcher *matcher = build();
    search(matcher);
    scan(matcher);
    look_inside(matcher);
    save_and_load(matcher);
    hayrake_free(matcher);
    search_with_wildcards("4d5a??{1-2}21", HAYRAKE_SIGNATURES, ".MZab! MZab!");
    search_with_wildcards("GANTC", HAYRAKE_MOTIFS, "CGACTCCCGATTG");
    expect("1-6:0~0 1-6:0~0 8-13:0~1 ");
    fail();
    return 0;
}
