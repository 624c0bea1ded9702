#include "model.h"

#include "support/agree.h"
#include "support/oracle.h"
#include "support/require.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void append_piece(byte_list *to, test_rng *rng)
{
    static const char *const pieces[] = {"a", "a", "b", "b", "A", " ", "-", "é", "abab", "baab "};
    const char *piece = pieces[rng_below(rng, sizeof pieces / sizeof *pieces)];
    byte_list_collect(piece, strlen(piece), to);
}

static void add_random(string_list *to, const model *list, test_rng *rng)
{
    byte_list bytes = {0};
    size_t known = list->patterns.count - list->padding;
    if (known > 0 && rng_one_in(rng, 2)) {
        size_t id = list->padding + rng_below(rng, known);
        if (list->patterns.lengths[id] < 40)
            byte_list_collect(list->patterns.items[id], list->patterns.lengths[id], &bytes);
    }
    for (size_t left = rng_skewed(rng, 12, 3) + (bytes.length == 0); left > 0; left--)
        append_piece(&bytes, rng);
    string_list_add(to, bytes.bytes, bytes.length);
    byte_list_free(&bytes);
}

void model_add(model *list, test_rng *rng)
{
    size_t id = list->patterns.count;
    REQUIRE(id < MOST_MODEL_IDS);
    add_random(&list->patterns, list, rng);
    for (uint32_t rule = 1; list->has_rules && rule <= HAYRAKE_RULE_END; rule *= 2)
        list->rules[id] |= rng_one_in(rng, 6) ? rule : 0;
    list->groups[id] = list->has_groups ? (uint32_t)rng_below(rng, MODEL_GROUPS) : 0;
}

model *model_new(test_rng *rng, bool is_large)
{
    static const uint32_t flags[] = {0, 0, HAYRAKE_IGNORE_ASCII_CASE, HAYRAKE_IGNORE_CASE};
    model *list = checked_calloc(1, sizeof *list);
    list->flags = flags[rng_below(rng, 4)];
    list->flags |= rng_one_in(rng, 4) ? HAYRAKE_WHOLE_WORDS : 0;
    list->has_rules = rng_one_in(rng, 2);
    list->has_groups = rng_one_in(rng, 2);
    for (; is_large && list->padding < 400; list->padding++) {
        char filler[100];
        rng_fill(rng, filler, sizeof filler, 26);
        string_list_add(&list->patterns, filler, sizeof filler);
    }
    for (size_t left = rng_skewed(rng, 24, 3); left > 0; left--)
        model_add(list, rng);
    for (size_t left = rng_one_in(rng, 4) ? 3 : 0; left > 0; left--)
        add_random(&list->allowed, list, rng);
    return list;
}

void model_free(model *list)
{
    string_list_free(&list->patterns);
    string_list_free(&list->allowed);
    free(list);
}

hayrake_matcher *model_compile(const model *list, hayrake_allocator allocator)
{
    const string_list *patterns = &list->patterns;
    hayrake_options options = {
        .size = sizeof options,
        .allocator = allocator,
        .flags = list->flags,
        .labels = {patterns->items, patterns->lengths, patterns->count},
        .allowed = {list->allowed.items, list->allowed.lengths, list->allowed.count},
        .rules = list->rules,
        .groups = list->groups};
    return string_list_compile(patterns, &options);
}

byte_list model_text(const model *list, size_t length, test_rng *rng)
{
    byte_list text = {0};
    byte_list_collect("", 0, &text);
    size_t known = list->patterns.count - list->padding;
    size_t quiet = rng_skewed(rng, 40, 5);
    while (text.length < length) {
        const string_list *from = &list->patterns;
        size_t index = known ? list->padding + rng_below(rng, known) : 0;
        if (list->allowed.count > 0 && rng_one_in(rng, 3)) {
            from = &list->allowed;
            index = rng_below(rng, from->count);
        }
        if (known > 0 && rng_one_in(rng, 3))
            byte_list_collect(from->items[index], from->lengths[index], &text);
        else
            append_piece(&text, rng);
        byte_list_collect("0123 5678 0123 5678 0123 5678 0123 5678 ", rng_below(rng, quiet + 1),
                          &text);
    }
    return text;
}

/* ---- The definitions ---- */

static bool spells(const char *text, const char *key, size_t length, bool any_case)
{
    for (size_t i = 0; i < length; i++)
        if (text[i] != key[i] &&
            !(any_case && tolower((uint8_t)text[i]) == tolower((uint8_t)key[i])))
            return false;
    return true;
}

static bool is_word_byte(char byte)
{
    return isalnum((uint8_t)byte) || (uint8_t)byte >= 0x80;
}

static bool passes(uint32_t rules, const char *text, size_t length, size_t start, size_t end)
{
    return !((rules & HAYRAKE_RULE_WORD_START) && start > 0 && is_word_byte(text[start - 1])) &&
           !((rules & HAYRAKE_RULE_WORD_END) && end < length && is_word_byte(text[end])) &&
           !((rules & HAYRAKE_RULE_START) && start > 0) &&
           !((rules & HAYRAKE_RULE_END) && end < length);
}

match_list model_candidates(const model *list, uint32_t groups, const char *text, size_t length)
{
    bool any_case = list->flags & (HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ASCII_CASE);
    match_list found = {0};
    size_t allowed_end = 0;
    for (size_t start = 0; start < length; start++) {
        for (size_t i = 0; i < list->allowed.count; i++) {
            size_t end = start + list->allowed.lengths[i];
            if (end <= length && end > allowed_end &&
                spells(text + start, list->allowed.items[i], end - start, any_case))
                allowed_end = end;
        }
        for (uint32_t id = (uint32_t)list->padding; id < list->patterns.count; id++) {
            size_t end = start + list->patterns.lengths[id];
            uint32_t rules =
                list->rules[id] | (list->flags & HAYRAKE_WHOLE_WORDS ? HAYRAKE_RULE_WORD : 0);
            if (end <= length && end > allowed_end && !list->removed[id] &&
                (groups >> list->groups[id] & 1) &&
                spells(text + start, list->patterns.items[id], end - start,
                       any_case && !(rules & HAYRAKE_RULE_CASE)) &&
                passes(rules, text, length, start, end))
                match_list_add(&found, (hayrake_match){start, (uint32_t)(end - start), id});
        }
    }
    return found;
}

static byte_list masked(const byte_list *text, const match_list *candidates)
{
    bool *covered = checked_calloc(text->length, sizeof *covered);
    for (size_t i = 0; i < candidates->count; i++)
        memset(covered + candidates->items[i].start, true, candidates->items[i].length);
    byte_list result = {0};
    for (size_t at = 0; at < text->length; at++)
        if (!covered[at] || ((uint8_t)text->bytes[at] & 0xC0) != 0x80)
            byte_list_collect(covered[at] ? "*" : text->bytes + at, 1, &result);
    free(covered);
    return result;
}

static byte_list replaced(const model *list, const byte_list *text, const match_list *matches)
{
    byte_list result = {0};
    size_t done = 0;
    for (const hayrake_match *match = matches->items; match != matches->items + matches->count;
         match++) {
        byte_list_collect(text->bytes + done, (size_t)match->start - done, &result);
        byte_list_collect(list->patterns.items[match->pattern], match->length, &result);
        done = (size_t)match->start + match->length;
    }
    byte_list_collect(text->bytes + done, text->length - done, &result);
    return result;
}

/* ---- Comparing ---- */

typedef struct {
    const model *list;
    const hayrake_matcher *matcher;
    hayrake_scanner *scanner;
    uint32_t groups;
    const byte_list *text;
    test_rng *rng;
    hayrake_mode mode;
} trial;

static void expect(const trial *own, bool holds, const char *what)
{
    if (holds)
        return;
    const model *list = own->list;
    fprintf(stderr, "wrong %s: mode %d, flags %#x, groups %#x, text \"%.300s\"\n", what, own->mode,
            list->flags, own->groups, own->text->bytes);
    for (size_t id = list->padding; id < list->patterns.count; id++)
        fprintf(stderr, "  %zu \"%.*s\" rules %#x group %u%s\n", id,
                (int)list->patterns.lengths[id], list->patterns.items[id], list->rules[id],
                list->groups[id], list->removed[id] ? " removed" : "");
    for (size_t i = 0; i < list->allowed.count; i++)
        fprintf(stderr, "  allowed \"%.*s\"\n", (int)list->allowed.lengths[i],
                list->allowed.items[i]);
    abort();
}

static void expect_matches(const trial *own, const match_list *expected, match_list *found,
                           const char *what)
{
    expect(own, match_list_equal(expected, found), what);
    match_list_free(found);
}

static void expect_bytes(const trial *own, const byte_list *expected, byte_list *written,
                         const char *what)
{
    expect(own,
           expected->length == written->length &&
               (expected->length == 0 || !memcmp(expected->bytes, written->bytes, written->length)),
           what);
    byte_list_free(written);
}

static void feed_flow(const trial *own, void *context)
{
    hayrake_flow *flow;
    REQUIRE(hayrake_flow_new(own->matcher, &flow) == HAYRAKE_OK);
    size_t longest = 1 + rng_skewed(own->rng, own->text->length + 1, 8);
    size_t fed = 0;
    for (size_t size; (size = rng_below(own->rng, longest + 1)) < own->text->length - fed;
         fed += size)
        REQUIRE(!hayrake_flow_feed(flow, own->scanner, own->text->bytes + fed, size, context));
    REQUIRE(!hayrake_flow_finish(flow, own->scanner, own->text->bytes + fed,
                                 own->text->length - fed, context));
    hayrake_flow_free(flow);
}

static bool has_all_groups(const trial *own)
{
    return own->groups == UINT32_MAX;
}

static void check_find(const trial *own, const match_list *expected)
{
    const byte_list *text = own->text;
    match_list found = {0};
    REQUIRE(!hayrake_begin_find(own->scanner, own->mode, match_list_collect, &found));
    REQUIRE(!hayrake_finish(own->scanner, text->bytes, text->length));
    expect_matches(own, expected, &found, "whole text");
    feed_in_chunks(own->scanner, text->bytes, text->length, own->rng);
    expect_matches(own, expected, &found, "chunks");
    feed_flow(own, &found);
    expect_matches(own, expected, &found, "flow");
    if (!has_all_groups(own))
        return;
    REQUIRE(!hayrake_find(own->matcher, text->bytes, text->length, own->mode, match_list_collect,
                          &found));
    expect_matches(own, expected, &found, "hayrake_find");
}

static void check_count(const trial *own, const match_list *expected)
{
    size_t ids = own->list->patterns.count;
    uint64_t *counts = memset(checked_calloc(ids, sizeof *counts), 0xFF, ids * sizeof *counts);
    hayrake_totals totals;
    hayrake_totals alone;
    const byte_list *text = own->text;
    if (has_all_groups(own) && rng_one_in(own->rng, 2)) {
        REQUIRE(
            !hayrake_count(own->matcher, text->bytes, text->length, own->mode, counts, &totals));
        REQUIRE(!hayrake_count(own->matcher, text->bytes, text->length, own->mode, NULL, &alone));
        expect(own, !memcmp(&alone, &totals, sizeof alone), "totals alone");
    } else {
        REQUIRE(!hayrake_begin_count(own->scanner, own->mode));
        feed_flow(own, NULL);
        REQUIRE(!hayrake_take_counts(own->scanner, counts, &totals));
    }
    expect(own, totals.matches == expected->count, "total");
    for (size_t i = 0; i < expected->count; i++)
        totals.patterns -= --counts[expected->items[i].pattern] == 0;
    expect(own, totals.patterns == 0, "number of patterns");
    for (size_t id = 0; id < ids; id++)
        expect(own, counts[id] == 0, "count");
    free(counts);
}

/* Masks in mode `all`, and otherwise replaces. */
static void check_rewriting(const trial *own, const match_list *matches)
{
    const byte_list *text = own->text;
    bool masks = own->mode == HAYRAKE_ALL;
    byte_list expected = masks ? masked(text, matches) : replaced(own->list, text, matches);
    byte_list written = {0};
    REQUIRE(!(masks
                  ? hayrake_begin_mask(own->scanner, NULL, 0, byte_list_collect, NULL)
                  : hayrake_begin_replace(own->scanner, own->mode, NULL, byte_list_collect, NULL)));
    feed_flow(own, &written);
    expect_bytes(own, &expected, &written, "rewritten flow");
    if (has_all_groups(own)) {
        REQUIRE(!(masks ? hayrake_mask(own->matcher, text->bytes, text->length, NULL, 0,
                                       byte_list_collect, &written)
                        : hayrake_replace(own->matcher, text->bytes, text->length, own->mode, NULL,
                                          byte_list_collect, &written)));
        expect_bytes(own, &expected, &written, "text rewritten in one call");
    }
    byte_list_free(&expected);
}

/* Puts the row in the high bits of each start. */
static int collect_rows(const hayrake_match *matches, const uint64_t *rows, size_t count,
                        void *list)
{
    for (size_t i = 0; i < count; i++)
        match_list_add(list, (hayrake_match){rows[i] << 32 | matches[i].start, matches[i].length,
                                             matches[i].pattern});
    return 0;
}

static void check_batch(const trial *own)
{
    const byte_list *text = own->text;
    int64_t *offsets = checked_calloc(4 * text->length + 2, sizeof *offsets);
    hayrake_batch batch = {.data = text->bytes, .offsets64 = offsets};
    match_list expected = {0};
    for (size_t start = 0, end; start < text->length; start = end) {
        end = start + rng_skewed(own->rng, 200, 5) + batch.rows % 2;
        end =
            end < text->length ? end + (((uint8_t)text->bytes[end] & 0xC0) == 0x80) : text->length;
        match_list candidates =
            model_candidates(own->list, own->groups, text->bytes + start, end - start);
        match_list selected = oracle_select(&candidates, own->mode);
        for (size_t i = 0; i < selected.count; i++)
            collect_rows(&selected.items[i], &(uint64_t){batch.rows}, 1, &expected);
        match_list_free(&candidates);
        match_list_free(&selected);
        offsets[++batch.rows] = (int64_t)end;
    }
    match_list found = {0};
    REQUIRE(!hayrake_batch_find(own->scanner, &batch, own->mode, collect_rows, &found));
    expect_matches(own, &expected, &found, "batch");
    match_list_free(&expected);
    free(offsets);
}

void require_like_model(const model *list, const hayrake_matcher *matcher, const byte_list *text,
                        test_rng *rng)
{
    trial own = {list, matcher, NULL, UINT32_MAX, text, rng, HAYRAKE_ALL};
    hayrake_scanner_options options = {.size = sizeof options,
                                       .threads = text->length > 100000 ? 2 : 1};
    options.method = rng_one_in(rng, 3) ? (hayrake_method)rng_below(rng, 4) : HAYRAKE_METHOD_AUTO;
    REQUIRE(!hayrake_scanner_new(matcher, &options, &own.scanner, NULL));
    if (rng_one_in(rng, list->has_groups ? 2 : 8)) {
        uint8_t bitmap = (uint8_t)rng_next(rng);
        size_t count = rng_below(rng, MODEL_GROUPS + 2);
        own.groups = bitmap & ((1U << count) - 1);
        REQUIRE(!hayrake_limit_groups(own.scanner, &bitmap, count));
    }
    match_list candidates = model_candidates(list, own.groups, text->bytes, text->length);
    for (; own.mode <= HAYRAKE_EARLIEST; own.mode++) {
        match_list expected = oracle_select(&candidates, own.mode);
        check_find(&own, &expected);
        check_count(&own, &expected);
        check_rewriting(&own, &expected);
        check_batch(&own);
        match_list_free(&expected);
    }
    match_list_free(&candidates);
    hayrake_scanner_free(own.scanner);
}
