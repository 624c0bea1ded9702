/* The numbers that a compiled program holds: where each field lies, and the value of each constant.
 * They are those of release 1.0, and never change.
 *
 * A new field of a struct that can grow goes at or after the size given here. In the padding before
 * that, an older program may have left anything. */
#include "support/unit.h"

#include <hayrake.h>

#define FIELD(type, field, offset) assert_int_equal(offsetof(hayrake_##type, field), offset)
#define SIZE(type, size) assert_int_equal(sizeof(hayrake_##type), size)
#define AT_LEAST(type, size) assert_true(sizeof(hayrake_##type) >= (size))

/* Release 1.0 had no 32-bit port. */
static void skip_unless_64_bits(void)
{
    if (sizeof(void *) != 8)
        skip();
}

TEST(the_fixed_structs_keep_their_layout)
{
    skip_unless_64_bits();
    SIZE(match, 16), FIELD(match, length, 8), FIELD(match, pattern, 12);
    SIZE(error, 256), FIELD(error, pattern, 4), FIELD(error, message, 8);
    SIZE(allocator, 24), FIELD(allocator, release, 8), FIELD(allocator, context, 16);
    SIZE(strings, 24), FIELD(strings, lengths, 8), FIELD(strings, count, 16);
    SIZE(totals, 16), FIELD(totals, patterns, 8);
    SIZE(batch, 32), FIELD(batch, offsets32, 8), FIELD(batch, offsets64, 16);
    FIELD(batch, rows, 24);
    SIZE(state, 40), FIELD(state, parent, 4), FIELD(state, failure, 8), FIELD(state, depth, 12);
    FIELD(state, byte, 16), FIELD(state, patterns, 24), FIELD(state, pattern_count, 32);
    SIZE(site, 24), FIELD(site, end, 8), FIELD(site, pattern, 16), FIELD(site, mismatches, 20);
}

TEST(the_structs_that_can_grow_keep_their_fields)
{
    skip_unless_64_bits();
    AT_LEAST(options, 160), FIELD(options, allocator, 8), FIELD(options, flags, 32);
    FIELD(options, max_ignored, 36), FIELD(options, labels, 40), FIELD(options, allowed, 64);
    FIELD(options, ignored, 88), FIELD(options, map_from, 112), FIELD(options, map_to, 136);

    AT_LEAST(scanner_options, 24), FIELD(scanner_options, flags, 8);
    FIELD(scanner_options, threads, 12), FIELD(scanner_options, method, 16);

    AT_LEAST(load_options, 40), FIELD(load_options, allocator, 8), FIELD(load_options, flags, 32);

    AT_LEAST(wildcard_options, 48), FIELD(wildcard_options, allocator, 8);
    FIELD(wildcard_options, flags, 32), FIELD(wildcard_options, syntax, 36);
    FIELD(wildcard_options, mismatches, 40);

    AT_LEAST(info, 360), FIELD(info, flags, 8), FIELD(info, max_ignored, 12);
    FIELD(info, has_labels, 16), FIELD(info, states, 24), FIELD(info, shortest, 32);
    FIELD(info, longest, 36), FIELD(info, source_bytes, 40), FIELD(info, trie_bytes, 48);
    FIELD(info, link_bytes, 56), FIELD(info, table_bytes, 64), FIELD(info, filter_bytes, 72);
    FIELD(info, text_bytes, 80), FIELD(info, method, 88), FIELD(info, kernel, 96);
    FIELD(info, reason, 104);
}

/* The arguments are 0, 1, 2, ... or 1, 2, 4, ... */
#define IN_ORDER(...) check_values((int[]){__VA_ARGS__}, COUNT_OF(((int[]){__VA_ARGS__})), false)
#define BITS(...) check_values((int[]){__VA_ARGS__}, COUNT_OF(((int[]){__VA_ARGS__})), true)

static void check_values(const int *values, size_t count, bool bits)
{
    for (size_t i = 0; i < count; i++)
        assert_int_equal(values[i], bits ? (size_t)1 << i : i);
}

TEST(the_constants_keep_their_values)
{
    IN_ORDER(HAYRAKE_OK, HAYRAKE_STOPPED, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_ERROR_PATTERN,
             HAYRAKE_ERROR_LIMIT, HAYRAKE_ERROR_MEMORY, HAYRAKE_ERROR_SYSTEM, HAYRAKE_ERROR_FORMAT,
             HAYRAKE_ERROR_CPU);
    IN_ORDER(HAYRAKE_ALL, HAYRAKE_LONGEST, HAYRAKE_FIRST, HAYRAKE_EARLIEST);
    IN_ORDER(HAYRAKE_LIST_ALLOWED, HAYRAKE_LIST_IGNORED, HAYRAKE_LIST_MAP_FROM,
             HAYRAKE_LIST_MAP_TO);
    IN_ORDER(HAYRAKE_METHOD_AUTO, HAYRAKE_METHOD_FILTER, HAYRAKE_METHOD_WALK, HAYRAKE_METHOD_RUN);
    IN_ORDER(HAYRAKE_EQUAL, HAYRAKE_PREFIXES, HAYRAKE_EXTENSIONS);
    IN_ORDER(HAYRAKE_SIGNATURES, HAYRAKE_MOTIFS);
    BITS(HAYRAKE_IGNORE_CASE, HAYRAKE_IGNORE_ASCII_CASE, HAYRAKE_NORMALIZE, HAYRAKE_IGNORE_ACCENTS,
         HAYRAKE_IGNORE_NOISE, HAYRAKE_WHOLE_WORDS);
    BITS(HAYRAKE_CHAR_OFFSETS, HAYRAKE_SURROGATES);
    BITS(HAYRAKE_TRUSTED, HAYRAKE_COPY);
    BITS(HAYRAKE_ONCE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fixed_structs_keep_their_layout),
        cmocka_unit_test(the_structs_that_can_grow_keep_their_fields),
        cmocka_unit_test(the_constants_keep_their_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
