/* Small cases whose answers follow from the definitions by hand. */
#include "matcher.h"
#include "reference.h"
#include "support/allocator.h"
#include "support/unit.h"
#include "text/fold_stream.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CASE = HAYRAKE_IGNORE_CASE,
    ASCII = HAYRAKE_IGNORE_ASCII_CASE,
    NORMALIZE = HAYRAKE_NORMALIZE,
    ACCENTS = HAYRAKE_IGNORE_ACCENTS,
    NOISE = HAYRAKE_IGNORE_NOISE,
    WORDS = HAYRAKE_WHOLE_WORDS,
    SPACES = HAYRAKE_LOOSE_SPACES,
    REPEATS = HAYRAKE_IGNORE_REPEATS,
    ALIKE = HAYRAKE_LOOKALIKES,
    CHARS = HAYRAKE_CHAR_OFFSETS,
};

typedef enum { FIND, MASK, REPLACE } job_kind;

/* Lists are separated by `|`. Matches are spelt START-END:ID, each with a space after it. */
typedef struct {
    const char *name, *patterns, *text, *expected;
    uint32_t flags, scanning, max_ignored;
    hayrake_mode mode;
    job_kind job;
    const char *labels, *allowed, *ignored, *map_from, *map_to, *word_characters;
} example;

static const example WHOLE_TEXTS[] = {
    {"longest falls back to a shorter whole word", "gate|gate 12", "gate 123", "0-4:0 ", WORDS,
     .mode = HAYRAKE_LONGEST},
    {"an umlaut is no word boundary", "-5|ck", "-5 -55 Stück", "0-2:0 ", .flags = WORDS},
    {"Chinese needs no spaces", "苹果|iOS", "a苹果1用iOS的", "1-3:0 5-8:1 ", WORDS,
     .scanning = CHARS},
    {"the length mark is kana", "cup", "コーヒーcup", "4-7:0 ", WORDS, .scanning = CHARS},
    {"Korean has spaces", "사과", "사과나무 사과", "5-7:0 ", WORDS, .scanning = CHARS},
    {"words look at the original", "cat", "a_cat ²cat", "8-11:0 ",
     .flags = WORDS | NOISE | NORMALIZE},
    {"lengths change and offsets do not", "cat|strasse", "İ CAT Straße", "3-6:0 7-14:1 ",
     .flags = CASE},
    {"final sigma", "ΟΔΟΣ", "οδος", "0-8:0 ", .flags = CASE},
    {"half a character is no match", "s|ss|as", "aß", "1-3:1 ", .flags = CASE},
    {"ASCII case leaves the rest", "É|a", "éA", "2-3:1 ", .flags = ASCII},
    {"ASCII case matches bytes", "\xa9z", "éZ", "1-3:0 ", .flags = ASCII},
    {"Unicode case matches characters", "\xa9z", "éZ \xa9Z", "4-6:0 ", .flags = CASE},
    {"an emoji is one character", "cat", "😀cat", "1-4:0 ", .scanning = CHARS},
    {"a stray byte is one character", "cat", "\xe8\x8b-cat", "3-6:0 ", .scanning = CHARS},
    {"a surrogate is three strays", "x", "\xed\xa0\x80x", "3-4:0 ", .scanning = CHARS},
    {"or one character", "x", "\xed\xa0\x80x", "1-2:0 ", .scanning = CHARS | HAYRAKE_SURROGATES},
    {"full-width letters", "qq", "加ＱＱ吧", "1-3:0 ", CASE | NORMALIZE, .scanning = CHARS},
    {"composed equals decomposed", "é", "e\u0301é", "0-3:0 3-5:0 ", .flags = NORMALIZE},
    {"no end before a mark", "e", "e\u0301ée", "5-6:0 ", .flags = NORMALIZE},
    {"nor before what decomposes to one", "カ|ガ", "ｶﾞ", "0-6:1 ", .flags = NORMALIZE},
    {"a match takes in an ignored mark", "e", "e\u0301-", "0-3:0 ", .ignored = "\u0301-"},
    {"an emoji with or without its selector", "❤\ufe0f", "❤ ❤\ufe0f", "0-3:0 4-10:0 ",
     .flags = NORMALIZE},
    {"a syllable is one character", "가", "각가\u1100\u1161", "3-6:0 6-12:0 ", .flags = NORMALIZE},
    {"also in jamo", "가", "\u1100\u1161\u11a8가\u11a8", "", .flags = NORMALIZE},
    {"letters of the keyboard form no syllable", "ㅅㅂ", "ㅅㅂㅠㅠ", "0-6:0 ", .flags = NORMALIZE},
    {"marks in any order", "ệ", "ê\u0323e\u0302\u0323", "0-4:0 4-9:0 ", .flags = NORMALIZE},
    {"but not those of one class", "a\u0301\u0308", "a\u0308\u0301", "", .flags = NORMALIZE},
    {"they are sorted before case is folded", "ᾴ", "ᾼ\u0301", "0-5:0 ", .flags = NORMALIZE | CASE},
    {"Hebrew points", "שלום", "ש\u05b8\u05c1לו\u05b9ם", "0-14:0 ", .flags = ACCENTS},
    {"vowel signs and voicing are no accents", "क|ก|カ", "कि กิ ガ", "", .flags = ACCENTS},
    {"a mark counts as its base", "spam", "e\u0301spam -\u0301spam", "11-15:0 ", .flags = WORDS},
    {"a keycap is no word character", "spam", "1\ufe0f\u20e3spam2\u20e3 spam3", "7-11:0 ",
     .flags = WORDS},
    {"more word characters", "C|né", "C+ né’ C", "10-11:0 ", WORDS, .word_characters = "+|’"},
    {"marks on noise are noise", "ab", "a-\u0301\u20ddb", "0-8:0 ", .flags = NOISE},
    {"marks on letters are not", "ab", "a\u200d\u0301b", "", .flags = NOISE},
    {"invisible characters are noise", "ab", "a\u034f\u3164\U000e0100b", "0-11:0 ", .flags = NOISE},
    {"symbols of one letter", "日株q", "⽇™㈱ⓠ", "0-12:0 ", .flags = NOISE | NORMALIZE},
    {"any white space", "a b", "a\r\n\u2003b ab", "0-7:0 ", .flags = SPACES},
    {"blanks at an edge", " a ", "x  a\t\ty", "1-6:0 ", .flags = SPACES},
    {"as many as a whole word allows", " a ", "x  a\t\ty", "2-5:0 ", .flags = SPACES | WORDS},
    {"blanks are skipped as one", "ab", "a \n \n b a - b", "0-7:0 ", SPACES | NOISE,
     .max_ignored = 1},
    {"more repeats and never fewer", "bad|good", "bbaaadd god goood", "0-7:0 12-17:1 ",
     .flags = REPEATS},
    {"digits are exact", "100", "1000 110", "0-3:0 ", .flags = REPEATS},
    {"two matches share a letter", "cat|tail", "catt ttail", "0-4:0 5-10:1 ", REPEATS | NOISE,
     .mode = HAYRAKE_LONGEST},
    {"repeats that are needed reach over noise", "ass", "a a s s s", "2-7:0 ",
     .flags = REPEATS | NOISE},
    {"a pattern of one letter", "kkk", "ok kkk kid kk", "3-6:0 ", .flags = REPEATS | NOISE | WORDS},
    {"a letter repeats with its marks", "schön", "schöo\u0308ön", "0-11:0 ",
     .flags = REPEATS | NORMALIZE},
    {"a repeat of part of a ligature", "in", "ﬁin", "3-5:0 ", .flags = REPEATS | CASE},
    {"lookalikes", "cop|I'll|10", "соρ Ӏ’ǀl ١০", "0-6:0 7-15:1 16-21:2 ", .flags = ALIKE},
    {"ASCII stays apart", "l|O|m|'", "1I|0rn`", "", .flags = ALIKE},
    {"lookalikes in either case", "bot|вот", "ВОТ", "0-6:0 0-6:1 ", .flags = ALIKE | CASE},
    {"a lookalike is no noise", "sex|dont", "se× don’t", "0-4:0 5-12:1 ", .flags = ALIKE | NOISE},
    {"a row covers every form", "spam", "spaM spaｍ spaм", "0-4:0 5-11:0 12-17:0 ",
     CASE | NORMALIZE | ALIKE, .map_from = "m", .map_to = "rn"},
    {"so does the row of a capital", "Spam", "spam", "0-4:0 ", CASE, .map_from = "S",
     .map_to = "z"},
    {"a character's own row comes first", "x|y", "aA", "0-1:0 1-2:1 ", CASE, .map_from = "A|a",
     .map_to = "y|x"},
    {"accents in any order", "ệ", "ê\u0323", "0-4:0 ", .flags = ACCENTS},
    {"accents after a match are its own", "cafe", "\u0301cafe\u0301\u0300!", "2-10:0 ",
     .flags = ACCENTS},
    {"noise inside and not around", "苹果", "吃!苹#@果!", "2-6:0 ", NOISE, .scanning = CHARS},
    {"a line end is not noise", "ab", "a\nb a\tb", "4-7:0 ", .flags = NOISE},
    {"patterns lose their noise too", "a-b", "ab", "0-2:0 ", .flags = NOISE},
    {"too many ignored", "ab", "a--b a---b", "0-4:0 ", .max_ignored = 2, .ignored = "-"},
    {"32 ignored by default", "ab",
     "a--------------------------------b a---------------------------------b", "0-34:0 ",
     .ignored = "-"},
    {"strays do not join", "é|\xc3*\xa9", "\xc3*\xa9é", "0-3:1 3-5:0 ", .flags = NOISE},
    {"the map comes before noise and case", "bad", "B@D", "0-3:0 ", CASE | NOISE, .map_from = "@",
     .map_to = "A"},
    {"the map applies once", "b", "ab", "1-2:0 ", .map_from = "a|b", .map_to = "b|c"},
    {"the first row counts", "干", "乾", "0-3:0 ", .map_from = "乾|乾", .map_to = "干|乾"},
    {"an allowed phrase shields only itself", "苹果", "青苹果和苹果", "4-6:0 ", .scanning = CHARS,
     .allowed = "青苹果"},
    {"overlap is not shelter", "bc|b", "abc", "1-3:0 ", .allowed = "ab"},
    {"allowed phrases fold", "ass", "CLASS ass", "6-9:0 ", CASE | NOISE, .allowed = "class"},
    {"but keep their ignored characters", "ass", "cl-ass pass p-ass", "3-6:0 8-11:0 ", NOISE,
     .allowed = "class|p-ass"},
    {"also at their edges", "c", "c++ #c c+", "7-8:0 ", NOISE, .allowed = "c++|#c"},
    {"in any form", "well", "WE’LL", "", CASE | NOISE | ALIKE, .allowed = "we'll"},
    {"and with their own repeats", "as", "pas pass", "1-3:0 ", REPEATS, .allowed = "pass"},
    {"allow comes before the mode", "ab|bc", "abc", "1-3:1 ", .mode = HAYRAKE_LONGEST,
     .allowed = "ab"},
    {"mask leaves no tail", "abcd|defg|苹果", "abcdefg 苹果!\n", "******* **!\n", .job = MASK},
    {"mask counts original characters", "strasse", "(Stra-ße)", "(*******)", CASE | NOISE,
     .job = MASK},
    {"mask keeps bytes outside a match", "\x8b", "苹", "\xe8*\xb9", .job = MASK},
    {"replace does not rescan", "cat|dog|dogma", "cat dog dogma", "dog cat creed",
     .mode = HAYRAKE_LONGEST, .job = REPLACE, .labels = "dog|cat|creed"},
    {"replace keeps the case", "colour", "colour Colour COLOUR cOLOUR COlour",
     "straße Straße STRASSE straße straße", CASE, .mode = HAYRAKE_LONGEST | HAYRAKE_KEEP_CASE,
     .job = REPLACE, .labels = "straße"},
    {"of one letter, and of none", "a|北京|qq号", "A 北京 QQ号", "(ǅ) x Y", CASE,
     .mode = HAYRAKE_FIRST | HAYRAKE_KEEP_CASE, .job = REPLACE, .labels = "(ǆ)|x|y"},
};

/* What must have come out once the text is fed, before it is finished. */
static const example UNFINISHED_TEXTS[] = {
    {"case needs no more", "ss|ssh", "ß", "0-2:0 ", .flags = CASE},
    {"ignored signs need no more", "ab", "a-b", "0-3:0 ", .ignored = "-", .mode = HAYRAKE_LONGEST},
    {"with noise a selector may follow", "ab", "a-b ab", "0-3:0 ", NOISE, .mode = HAYRAKE_LONGEST},
    {"a repeat may follow", "ab", "abb abb", "0-3:0 ", .flags = REPEATS},
    {"spaces need no more", "a b", "a  b", "0-4:0 ", .flags = SPACES},
    {"a digit may become a keycap", "cat", "cat, cat1", "0-3:0 ", .flags = WORDS},
    {"a mark may follow", "e", "ee", "0-1:0 ", .flags = NORMALIZE},
    {"more accents may follow", "e", "e\u0301 e\u0301", "0-3:0 ", .flags = ACCENTS},
    {"a word may go on", "cat", "cat cat", "0-3:0 ", .flags = WORDS},
    {"a Chinese word is whole at once", "苹果", "苹果", "0-6:0 ", .flags = WORDS},
    {"no word starts in a word", "x a b|a", "zx a ", "3-4:1 ", .flags = WORDS},
    {"a longer match may follow", "a|ab", "a--", "", NOISE, .max_ignored = 2,
     .mode = HAYRAKE_LONGEST},
    {"until too many are ignored", "a|ab", "a---", "0-1:0 ", NOISE, .max_ignored = 2,
     .mode = HAYRAKE_LONGEST},
    {"an allowed phrase may follow", "ass", "ass. ass", "0-3:0 ", .allowed = "assist"},
    {"only a pattern may follow", "ass|assets", "ass", "0-3:0 ", .allowed = "class"},
    {"first needs no longer pattern", "go|gold", "GO", "0-2:0 ", CASE, .mode = HAYRAKE_FIRST},
    {"first waits for a lower id", "gold|go", "GO", "", CASE, .mode = HAYRAKE_FIRST},
    {"earliest waits for no other", "abcd|bc", "ABC", "1-3:1 ", CASE, .mode = HAYRAKE_EARLIEST},
    {"half a character decides nothing", "a", "a\xcc", "", .flags = NORMALIZE},
    {"mask writes what is settled", "cat", "a CAT, a c", "a ***, a ", CASE, .job = MASK},
    {"replace writes what is settled", "cat", "a cat, a c", "a dog, a ", .mode = HAYRAKE_LONGEST,
     .job = REPLACE, .labels = "dog"},
};

static hayrake_strings split(const char *list, string_list *items)
{
    for (const char *at = list; at;) {
        size_t length = strcspn(at, "|");
        string_list_add(items, at, length);
        at = at[length] ? at + length + 1 : NULL;
    }
    return (hayrake_strings){items->items, items->lengths, items->count};
}

static hayrake_status compile(const example *sample, test_heap *heap, hayrake_matcher **matcher,
                              hayrake_error *error)
{
    recipe source = {.flags = sample->flags, .max_ignored = sample->max_ignored};
    string_list labels = {0};
    hayrake_strings patterns = split(sample->patterns, &source.patterns);
    split(sample->allowed, &source.allowed);
    split(sample->ignored, &source.ignored);
    split(sample->map_from, &source.map_from);
    split(sample->map_to, &source.map_to);
    split(sample->word_characters, &source.word_characters);
    hayrake_options options = recipe_options(&source);
    options.labels = split(sample->labels, &labels);
    options.allocator = test_heap_allocator(heap);
    hayrake_status status =
        hayrake_compile(patterns.items, patterns.lengths, patterns.count, &options, matcher, error);
    string_list_free(&labels);
    recipe_free(&source);
    return status;
}

typedef struct {
    test_heap heap;
    hayrake_matcher *matcher;
    hayrake_scanner *scanner;
    byte_list output;
} search;

static int spell_matches(const hayrake_match *matches, size_t count, void *output)
{
    for (const hayrake_match *match = matches; match < matches + count; match++) {
        char text[64];
        int length = snprintf(text, sizeof text, "%llu-%llu:%u ", (unsigned long long)match->start,
                              (unsigned long long)match->start + match->length, match->pattern);
        byte_list_collect(text, (size_t)length, output);
    }
    return 0;
}

static hayrake_status begin(search *run, const example *sample)
{
    hayrake_scanner_options options = {.size = sizeof options, .flags = sample->scanning};
    hayrake_status status = compile(sample, &run->heap, &run->matcher, NULL);
    if (status == HAYRAKE_OK)
        status = hayrake_scanner_new(run->matcher, &options, &run->scanner, NULL);
    if (status != HAYRAKE_OK)
        return status;
    if (sample->job == FIND)
        return hayrake_begin_find(run->scanner, sample->mode, spell_matches, &run->output);
    if (sample->job == MASK)
        return hayrake_begin_mask(run->scanner, NULL, 0, byte_list_collect, &run->output);
    return hayrake_begin_replace(run->scanner, sample->mode, NULL, byte_list_collect, &run->output);
}

static void end(search *run)
{
    byte_list_free(&run->output);
    hayrake_scanner_free(run->scanner);
    hayrake_free(run->matcher);
    assert_int_equal(run->heap.live_bytes, 0);
}

static void expect_output(search *run, const char *expected, const char *name)
{
    const char *actual = run->output.length > 0 ? run->output.bytes : "";
    if (strcmp(actual, expected) != 0)
        fail_msg("%s: \"%s\", not \"%s\"", name, actual, expected);
    byte_list_free(&run->output);
}

static void try_every_cut(const example *sample, bool finish)
{
    search run = {0};
    assert_int_equal(begin(&run, sample), HAYRAKE_OK);
    size_t length = strlen(sample->text);
    for (size_t cut = 0; cut <= length; cut++) {
        assert_int_equal(hayrake_feed(run.scanner, sample->text, cut), HAYRAKE_OK);
        assert_int_equal(
            (finish ? hayrake_finish : hayrake_feed)(run.scanner, sample->text + cut, length - cut),
            HAYRAKE_OK);
        expect_output(&run, sample->expected, sample->name);
        hayrake_reset(run.scanner);
    }
    end(&run);
}

TEST(each_case_holds_wherever_its_text_is_cut)
{
    for (size_t i = 0; i < COUNT_OF(WHOLE_TEXTS); i++)
        try_every_cut(&WHOLE_TEXTS[i], true);
}

TEST(output_comes_as_soon_as_it_is_certain)
{
    for (size_t i = 0; i < COUNT_OF(UNFINISHED_TEXTS); i++)
        try_every_cut(&UNFINISHED_TEXTS[i], false);
}

TEST(each_failed_allocation_is_an_error_and_leaks_nothing)
{
    const example sample = {.patterns = "a|ß",
                            .flags = CASE | ACCENTS | WORDS,
                            .scanning = CHARS,
                            .job = MASK,
                            .allowed = "ab",
                            .ignored = "-",
                            .map_from = "0",
                            .map_to = "o",
                            .word_characters = "é"};
    for (size_t call = 1, failures = 1; failures > 0; call++) {
        search run = {.heap.fail_at = call};
        hayrake_status status = begin(&run, &sample);
        failures = run.heap.failures;
        assert_int_equal(status, failures > 0 ? HAYRAKE_ERROR_MEMORY : HAYRAKE_OK);
        end(&run);
    }
}

static void expect_refusal(example sample, hayrake_status status, uint32_t pattern,
                           const char *says)
{
    test_heap heap = {0};
    hayrake_matcher *matcher;
    hayrake_error error;
    assert_int_equal(compile(&sample, &heap, &matcher, &error), status);
    assert_int_equal(error.pattern, pattern);
    if (!strstr(error.message, says))
        fail_msg("\"%s\" does not say \"%s\"", error.message, says);
    assert_int_equal(heap.live_bytes, 0);
}

TEST(bad_options_are_refused_with_their_place)
{
    const uint32_t none = HAYRAKE_NO_PATTERN;
    const hayrake_status argument = HAYRAKE_ERROR_ARGUMENT;
    char long_row[258] = {0};
    memset(long_row, 'x', sizeof long_row - 1);
    expect_refusal((example){.patterns = "a|!?", .flags = NOISE}, HAYRAKE_ERROR_PATTERN, 1,
                   "folds to nothing");
    expect_refusal((example){.patterns = "\u0301", .flags = ACCENTS}, HAYRAKE_ERROR_PATTERN, 0,
                   "folds to nothing");
    expect_refusal((example){.patterns = "a", .flags = NOISE, .allowed = "b|!"},
                   HAYRAKE_ERROR_PATTERN, none, "allowed phrase 1");
    expect_refusal((example){.flags = 1 << 20}, argument, none, "flags");
    expect_refusal((example){.ignored = "-|\xff"}, argument, none, "ignored[1] is not UTF-8");
    expect_refusal((example){.word_characters = "\xff"}, argument, none, "word_characters[0]");
    expect_refusal((example){.map_from = "a|bc", .map_to = "x|y"}, argument, none, "map_from[1]");
    expect_refusal((example){.map_from = "a", .map_to = "\xc3"}, argument, none, "map_to[0]");
    expect_refusal((example){.map_from = "a|b", .map_to = "x"}, argument, none, "pair up");
    expect_refusal((example){.map_from = "a", .map_to = long_row}, HAYRAKE_ERROR_LIMIT, none,
                   "256");
    static char swelling[(16 << 20) / 256 + 2];
    memset(swelling, 'a', sizeof swelling - 1);
    expect_refusal((example){.patterns = swelling, .map_from = "a", .map_to = long_row + 1},
                   HAYRAKE_ERROR_LIMIT, 0, "folds to more than the limit of 16 MiB");
}

TEST(replace_refuses_overlaps_and_missing_labels)
{
    const example samples[] = {
        {.patterns = "a", .job = REPLACE, .mode = HAYRAKE_ALL, .labels = "b"},
        {.patterns = "a", .job = REPLACE, .mode = HAYRAKE_LONGEST},
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        search run = {0};
        assert_int_equal(begin(&run, &samples[i]), HAYRAKE_ERROR_ARGUMENT);
        end(&run);
    }
}

static int refuse_bytes(const void *bytes, size_t length, void *output)
{
    byte_list_collect(bytes, length, output);
    return 1;
}

TEST(a_refused_write_ends_the_text_and_not_the_job)
{
    search run = {0};
    assert_int_equal(begin(&run, &(example){.patterns = "b", .flags = CASE}), HAYRAKE_OK);
    assert_int_equal(hayrake_begin_mask(run.scanner, "", 0, refuse_bytes, &run.output), HAYRAKE_OK);
    for (int text = 0; text < 2; text++) {
        assert_int_equal(hayrake_feed(run.scanner, "aB", 2), HAYRAKE_STOPPED);
        assert_int_equal(hayrake_finish(run.scanner, "cB", 2), HAYRAKE_STOPPED);
        expect_output(&run, "a", "the first write alone");
    }
    end(&run);
}

static int replace_only_the_first(const hayrake_match *match, const char **replacement,
                                  size_t *length, void *output)
{
    (void)output;
    *replacement = NULL;
    *length = 0;
    return match->start > 1;
}

TEST(a_refused_replacement_leaves_all_before_it_written)
{
    search run = {0};
    assert_int_equal(begin(&run, &(example){.patterns = "b"}), HAYRAKE_OK);
    assert_int_equal(hayrake_begin_replace(run.scanner, HAYRAKE_FIRST, replace_only_the_first,
                                           byte_list_collect, &run.output),
                     HAYRAKE_OK);
    assert_int_equal(hayrake_finish(run.scanner, "abcbd", 5), HAYRAKE_STOPPED);
    expect_output(&run, "ac", "up to the second match");
    end(&run);
}

/* The map keeps 32 bits of each offset. Starting the count high spares gigabytes of text. */
TEST(offsets_are_right_across_four_gibibytes)
{
    const char text[] = "x Ｓ-tra-ße!";
    search run = {0};
    assert_int_equal(begin(&run, &(example){.patterns = "a", .flags = CASE | NORMALIZE | NOISE}),
                     0);
    const hayrake_matcher *matcher = run.matcher;
    hr_fold_stream stream = {.folder = &matcher->folder, .kernels = matcher->kernels};
    assert_true(hr_fold_stream_init(&stream, &matcher->allocator, 0, sizeof text));
    for (uint64_t before = 0; before < sizeof text; before++) {
        uint64_t original = (UINT64_C(3) << 32) - before;
        uint64_t folded = (UINT64_C(1) << 32) - before / 2;
        uint8_t out[HR_FOLD_RESERVE + 64];
        hr_fold_stream_reset(&stream, 0);
        stream.original = original;
        stream.folded = folded;
        hr_original whole = {(const uint8_t *)text, original, original + strlen(text),
                             .final = true};
        hr_fold_piece(&stream, &whole, out, sizeof out);
        assert_memory_equal(out, "xstrasse", 8);
        hayrake_match match = {folded + 1, 7, 0};
        hr_unfold_matches(&stream, &match, 1, &match);
        assert_int_equal(match.start, original + 2);
        assert_int_equal(match.length, strlen("Ｓ-tra-ße"));
    }
    hr_fold_stream_free(&stream, &matcher->allocator);
    end(&run);
}

static int spell_pattern(uint32_t pattern, void *output)
{
    return byte_list_collect(&(char){(char)('0' + pattern)}, 1, output);
}

typedef struct {
    hayrake_relation relation;
    const char *key, *expected;
} question;

static void expect_answers(const example *sample, const question *questions, size_t count)
{
    search run = {0};
    assert_ok(begin(&run, sample));
    for (size_t i = 0; i < count; i++) {
        const char *key = questions[i].key;
        assert_ok(hayrake_lookup(run.matcher, key, strlen(key), questions[i].relation,
                                 spell_pattern, &run.output));
        expect_output(&run, questions[i].expected, key);
    }
    end(&run);
}

TEST(the_dictionary_counts_repeats)
{
    const question questions[] = {
        {HAYRAKE_EQUAL, "G-OD", "0"},      {HAYRAKE_EQUAL, "good", "1"},
        {HAYRAKE_EQUAL, "goood", ""},      {HAYRAKE_PREFIXES, "goodness", "31"},
        {HAYRAKE_EXTENSIONS, "goo", "12"}, {HAYRAKE_EXTENSIONS, "-", "3012"},
    };
    expect_answers(&(example){.patterns = "god|good|goods|go", .flags = CASE | NOISE | REPEATS},
                   questions, COUNT_OF(questions));
}

TEST(the_dictionary_compares_folded_forms_and_holds_no_allowed_phrase)
{
    const example sample = {.patterns = "Straße|STR|strasse-n|\xff",
                            .flags = CASE | NOISE,
                            .allowed = "stras|strasse|strassenbahn"};
    const question questions[] = {
        {HAYRAKE_EQUAL, "S.T.R.A.S.S.E", "0"}, {HAYRAKE_EQUAL, "stras", ""},
        {HAYRAKE_EQUAL, "\xff", "3"},          {HAYRAKE_PREFIXES, "STRAẞENBAHN", "102"},
        {HAYRAKE_EXTENSIONS, "STRA", "02"},    {HAYRAKE_EXTENSIONS, "!", "1023"},
    };
    expect_answers(&sample, questions, COUNT_OF(questions));
}

/* Feeds `before`, `count` times `unit` in chunks of `chunk` bytes, and `after`. */
static void feed_run(search *run, const char *before, const char *unit, size_t count, size_t chunk,
                     const char *after)
{
    byte_list text = {0};
    byte_list_collect(before, strlen(before), &text);
    for (size_t i = 0; i < count; i++)
        byte_list_collect(unit, strlen(unit), &text);
    size_t allocations = run->heap.calls;
    for (size_t at = 0; at < text.length; at += chunk) {
        size_t length = text.length - at < chunk ? text.length - at : chunk;
        assert_int_equal(hayrake_feed(run->scanner, text.bytes + at, length), HAYRAKE_OK);
        assert_true(at + length - hayrake_settled(run->scanner) < 1100000);
    }
    assert_int_equal(hayrake_finish(run->scanner, after, strlen(after)), HAYRAKE_OK);
    assert_true(run->heap.calls - allocations <= (text.length > 64 << 10 ? 1 : 0));
    assert_true(run->heap.peak_bytes < 4 << 20);
    byte_list_free(&text);
}

TEST(endless_runs_of_dropped_characters_need_bounded_memory)
{
    enum { RUN = 2500000, MOST_ACCENTS = 1 << 19 };
    const size_t chunks[] = {61, 100000, SIZE_MAX / 2};
    for (size_t i = 0; i < COUNT_OF(chunks); i++) {
        search run = {0};
        example sample = {.patterns = "a|ab", .flags = NOISE | ACCENTS, .mode = HAYRAKE_LONGEST};
        assert_int_equal(begin(&run, &sample), HAYRAKE_OK);
        feed_run(&run, "a", "--", RUN, chunks[i], "bab");
        expect_output(&run, "0-1:0 5000002-5000004:1 ", "ignored");
        feed_run(&run, "a-", "\u0301", RUN, chunks[i], "bab");
        expect_output(&run, "0-1:0 5000003-5000005:1 ", "accents after the match");
        feed_run(&run, "a", "\u0301", MOST_ACCENTS, chunks[i], "b");
        expect_output(&run, "0-1048578:1 ", "accents up to the limit");
        feed_run(&run, "a", "\u0301", RUN, chunks[i], "bab");
        expect_output(&run, "5000002-5000004:1 ", "accents past the limit");

        assert_int_equal(hayrake_begin_mask(run.scanner, NULL, 0, byte_list_collect, &run.output),
                         0);
        feed_run(&run, "a", "\u0301", RUN, chunks[i], "bab");
        assert_int_equal(run.output.length, 2 * RUN + 4);
        assert_memory_equal(run.output.bytes, "a\u0301", 3);
        assert_string_equal(run.output.bytes + 2 * RUN - 1, "\u0301b**");
        end(&run);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_case_holds_wherever_its_text_is_cut),
        cmocka_unit_test(output_comes_as_soon_as_it_is_certain),
        cmocka_unit_test(each_failed_allocation_is_an_error_and_leaks_nothing),
        cmocka_unit_test(bad_options_are_refused_with_their_place),
        cmocka_unit_test(replace_refuses_overlaps_and_missing_labels),
        cmocka_unit_test(a_refused_write_ends_the_text_and_not_the_job),
        cmocka_unit_test(a_refused_replacement_leaves_all_before_it_written),
        cmocka_unit_test(offsets_are_right_across_four_gibibytes),
        cmocka_unit_test(the_dictionary_compares_folded_forms_and_holds_no_allowed_phrase),
        cmocka_unit_test(the_dictionary_counts_repeats),
        cmocka_unit_test(endless_runs_of_dropped_characters_need_bounded_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
