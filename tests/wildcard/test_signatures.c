/* Random signatures against their definition. A signature is made token by token, and each token is
 * applied at once to the whole text: for every position, the leftmost start that leads there. */
#include "sites.h"
#include "support/require.h"
#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SIGNATURES = 5, LONGEST_SPELLING = 1024, LONGEST_RUN = 4, MOST_ALTERNATIVES = 3 };

#define UNREACHED SIZE_MAX

/* They differ in either half, so that a nibble tells some of them apart; only 0x20 is (W). */
static const uint8_t ALPHABET[] = {0x61, 0x62, 0x71, 0x20};

typedef struct {
    test_rng *rng;
    const uint8_t *text;
    size_t length;
    size_t *origins, *next; /* length + 1 of each */
    char spelling[LONGEST_SPELLING];
} maker;

typedef struct {
    size_t length;
    uint8_t values[LONGEST_RUN], masks[LONGEST_RUN];
} run;

__attribute__((format(printf, 2, 3))) static void spell(maker *m, const char *format, ...)
{
    size_t length = strlen(m->spelling);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(m->spelling + length, sizeof m->spelling - length, format, arguments);
    va_end(arguments);
}

static run spell_run(maker *m, size_t length)
{
    static const uint8_t WILD_MASKS[] = {0x00, 0x0f, 0xf0};
    run made = {.length = length};
    for (size_t i = 0; i < length; i++) {
        const char *digits = "0123456789abcdef";
        made.values[i] = ALPHABET[rng_below(m->rng, COUNT_OF(ALPHABET))];
        made.masks[i] = rng_one_in(m->rng, 4) ? WILD_MASKS[rng_below(m->rng, 3)] : 0xff;
        spell(m, "%c%c", made.masks[i] & 0xf0 ? digits[made.values[i] >> 4] : '?',
              made.masks[i] & 0x0f ? digits[made.values[i] & 15] : '?');
    }
    return made;
}

static bool has_run(const maker *m, size_t at, const run *wanted)
{
    for (size_t i = 0; i < wanted->length; i++)
        if (at + i >= m->length || ((m->text[at + i] ^ wanted->values[i]) & wanted->masks[i]))
            return false;
    return true;
}

static void lead(maker *m, size_t from, size_t to)
{
    if (to <= m->length && m->origins[from] < m->next[to])
        m->next[to] = m->origins[from];
}

static void end_token(maker *m)
{
    memcpy(m->origins, m->next, (m->length + 1) * sizeof *m->next);
    memset(m->next, 0xff, (m->length + 1) * sizeof *m->next);
}

static void add_bytes(maker *m)
{
    run bytes = spell_run(m, rng_between(m->rng, 1, 3));
    for (size_t at = 0; at <= m->length; at++)
        if (has_run(m, at, &bytes))
            lead(m, at, at + bytes.length);
    end_token(m);
}

static void add_alternatives(maker *m)
{
    run runs[MOST_ALTERNATIVES];
    size_t count = rng_between(m->rng, 1, MOST_ALTERNATIVES);
    bool negated = rng_one_in(m->rng, 3);
    size_t first_length = rng_between(m->rng, 1, 2);
    for (size_t i = 0; i < count; i++) {
        spell(m, "%s", i > 0 ? "|" : negated ? "!(" : "(");
        runs[i] = spell_run(m, negated || i == 0 ? first_length : rng_below(m->rng, 5));
    }
    spell(m, ")");
    for (size_t at = 0; at <= m->length; at++) {
        bool any = false;
        for (size_t i = 0; i < count; i++) {
            any |= has_run(m, at, &runs[i]);
            if (!negated && has_run(m, at, &runs[i]))
                lead(m, at, at + runs[i].length);
        }
        if (negated && !any)
            lead(m, at, at + first_length);
    }
    end_token(m);
}

typedef enum { AT_START, INSIDE, AT_END } place_in_section;

/* It takes a byte only inside a section. */
static void add_non_word(maker *m, place_in_section place)
{
    spell(m, "(W)");
    for (size_t at = 0; at <= m->length; at++) {
        if ((at == 0 && place != AT_END) || (at == m->length && place != AT_START))
            lead(m, at, at);
        if (place == AT_START && at > 0 && m->text[at - 1] <= 0x20)
            lead(m, at, at);
        if (place != AT_START && at < m->length && m->text[at] <= 0x20)
            lead(m, at, at + (place == INSIDE));
    }
    end_token(m);
}

static void add_neighbour(maker *m, bool ahead)
{
    size_t near = rng_below(m->rng, 3);
    size_t far = near + rng_below(m->rng, 3);
    if (ahead)
        spell(m, "[%zu-%zu]", near, far);
    run byte = spell_run(m, 1);
    if (!ahead)
        spell(m, "[%zu-%zu]", near, far);
    for (size_t at = 0; at <= m->length; at++)
        for (size_t distance = near; distance <= far; distance++)
            if (ahead ? has_run(m, at + distance, &byte)
                      : at > distance && has_run(m, at - distance - 1, &byte))
                lead(m, at, at);
    end_token(m);
}

/* Any gap that ends a section: short, too wide for one part, or unbounded. */
static void add_gap(maker *m)
{
    size_t min = rng_below(m->rng, rng_one_in(m->rng, 4) ? 40 : 3);
    size_t max = min + rng_between(m->rng, 1, 4) + (rng_one_in(m->rng, 2) ? 255 : 0);
    size_t form = rng_below(m->rng, 6);
    min = form <= 1 ? 0 : min;
    if (form == 0)
        spell(m, "*");
    else if (form == 1)
        spell(m, "{-%zu}", max);
    else if (form == 2)
        spell(m, "{%zu-}", min);
    else
        spell(m, "{%zu-%zu}", min, max);
    bool unbounded = form == 0 || form == 2;
    for (size_t at = 0; at <= m->length; at++)
        for (size_t width = min; m->origins[at] != UNREACHED && width <= max; width++)
            lead(m, at, at + width);
    for (size_t at = 1; unbounded && at <= m->length; at++)
        m->next[at] = m->next[at - 1] < m->next[at] ? m->next[at - 1] : m->next[at];
    end_token(m);
}

static void add_fixed_gap(maker *m)
{
    size_t width = rng_below(m->rng, 5);
    spell(m, "{%zu}", width);
    for (size_t at = 0; at <= m->length; at++)
        lead(m, at, at + width);
    end_token(m);
}

static void add_extra(maker *m, place_in_section place)
{
    size_t kind = rng_below(m->rng, 8);
    if (kind < 2)
        add_alternatives(m);
    else if (kind == 2)
        add_non_word(m, place);
}

static void add_section(maker *m)
{
    bool behind = rng_one_in(m->rng, 8);
    bool ahead = rng_one_in(m->rng, 8);
    if (behind)
        add_neighbour(m, false);
    add_extra(m, behind ? INSIDE : AT_START);
    add_bytes(m);
    if (rng_one_in(m->rng, 3)) {
        add_fixed_gap(m);
        add_extra(m, INSIDE);
        add_bytes(m);
    }
    add_extra(m, ahead ? INSIDE : AT_END);
    if (ahead) {
        add_bytes(m);
        add_neighbour(m, true);
    }
}

/* `padding` bytes lie before the interesting part of the text. */
static void add_offset(maker *m, size_t padding)
{
    size_t first = 0;
    size_t shift = m->length;
    if (rng_one_in(m->rng, 3)) {
        size_t offset = rng_below(m->rng, 300);
        bool from_end = rng_one_in(m->rng, 2);
        shift = rng_below(m->rng, 60);
        first = !from_end ? padding + offset : offset <= m->length ? m->length - offset : UNREACHED;
        spell(m, "%s%zu,%zu:", from_end ? "EOF-" : "", from_end ? offset : first, shift);
    }
    for (size_t at = 0; at <= m->length; at++) {
        m->origins[at] = at >= first && at - first <= shift ? at : UNREACHED;
        m->next[at] = UNREACHED;
    }
}

static int by_end(const void *left, const void *right)
{
    const hayrake_site *a = left;
    const hayrake_site *b = right;
    if (a->end != b->end)
        return a->end < b->end ? -1 : 1;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    return a->pattern < b->pattern ? -1 : 1;
}

static size_t check_random_case(test_rng *rng, size_t padding)
{
    size_t length = padding + rng_below(rng, 900);
    uint8_t *text = checked_calloc(length, 1);
    /* Long stretches of zeros make it matter where a wide gap ends. */
    for (size_t at = padding; at < length; at += rng_one_in(rng, 40) ? rng_below(rng, 300) : 1)
        text[at] = ALPHABET[rng_below(rng, COUNT_OF(ALPHABET))];
    size_t *origins = checked_calloc(2 * (length + 1), sizeof *origins);

    maker makers[MOST_SIGNATURES];
    const char *signatures[MOST_SIGNATURES];
    size_t count = padding ? 2 : rng_between(rng, 1, MOST_SIGNATURES);
    bool once = rng_one_in(rng, 4);
    site_list expected = {0};
    for (uint32_t id = 0; id < count; id++) {
        maker *m = &makers[id];
        *m = (maker){rng, text, length, origins, origins + length + 1, ""};
        add_offset(m, padding);
        add_section(m);
        for (size_t gaps = rng_below(rng, 4); gaps > 0; gaps--) {
            add_gap(m);
            add_section(m);
        }
        signatures[id] = m->spelling;
        for (size_t end = 0, before = expected.count; end <= length; end++)
            if (origins[end] != UNREACHED && !(once && expected.count > before))
                append_sites(&(hayrake_site){origins[end], end, id, 0}, 1, &expected);
    }
    size_t sites = expected.count;
    if (sites > 0)
        qsort(expected.items, sites, sizeof *expected.items, by_end);
    hayrake_wildcards *wildcards = compile_wildcards(
        signatures, count, (hayrake_wildcard_options){.flags = once ? HAYRAKE_ONCE : 0});
    assert_sites(wildcards, text, length, &expected, rng);
    hayrake_wildcards_free(wildcards);
    free(origins);
    free(text);
    return sites;
}

TEST(random_signatures_agree_with_their_definition)
{
    test_rng rng = {1};
    size_t sites = 0;
    for (int round = 0; round < 1000; round++)
        sites += check_random_case(&rng, 0);
    assert_true(sites > 5000);
}

TEST(sites_across_a_refill_agree_with_their_definition)
{
    test_rng rng = {2};
    /* Most rounds have no site. */
    size_t sites = 0;
    for (int round = 0; round < 200 && sites <= 100; round++)
        sites += check_random_case(&rng, NEARLY_A_BUFFER);
    assert_true(sites > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_signatures_agree_with_their_definition),
        cmocka_unit_test(sites_across_a_refill_agree_with_their_definition),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
