#include "sites.h"

#include "support/require.h"
#include "support/unit.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define SITE "pattern %u at [%" PRIu64 ", %" PRIu64 ") with %u"

int append_sites(const hayrake_site *sites, size_t count, void *list)
{
    site_list *to = list;
    to->items = checked_reserve(to->items, &to->capacity, to->count + count, sizeof *sites);
    for (size_t i = 0; i < count; i++)
        if (to->patterns == 0 || sites[i].pattern < to->patterns)
            to->items[to->count++] = sites[i];
    return 0;
}

hayrake_wildcards *compile_wildcards(const char *const *patterns, size_t count,
                                     hayrake_wildcard_options options)
{
    hayrake_wildcards *wildcards;
    hayrake_error error;
    options.size = sizeof options;
    if (hayrake_wildcards_compile(patterns, NULL, count, &options, &wildcards, &error))
        fail_msg("%s: %s", error.pattern < count ? patterns[error.pattern] : "", error.message);
    return wildcards;
}

static void assert_equal_sites(const site_list *found, const site_list *expected)
{
    for (size_t i = 0; i < found->count && i < expected->count; i++) {
        const hayrake_site *got = &found->items[i];
        const hayrake_site *wanted = &expected->items[i];
        if (memcmp(got, wanted, sizeof *got) != 0)
            fail_msg("found " SITE ", not " SITE, got->pattern, got->start, got->end,
                     got->mismatches, wanted->pattern, wanted->start, wanted->end,
                     wanted->mismatches);
    }
    assert_int_equal(found->count, expected->count);
}

void assert_sites(const hayrake_wildcards *wildcards, const void *text, size_t length,
                  site_list *expected, test_rng *rng)
{
    site_list found = {.patterns = expected->patterns};
    hayrake_wildcard_scanner *scanner;
    assert_int_equal(
        hayrake_wildcard_scanner_new(wildcards, NULL, append_sites, &found, &scanner, NULL),
        HAYRAKE_OK);
    assert_int_equal(hayrake_wildcard_finish(scanner, text, length), HAYRAKE_OK);
    assert_equal_sites(&found, expected);

    found.count = 0;
    for (size_t at = 0, taken; at < length; at += taken) {
        taken = rng_between(rng, 0, (length - at) / 3 + 1);
        assert_int_equal(hayrake_wildcard_feed(scanner, (const char *)text + at, taken),
                         HAYRAKE_OK);
    }
    assert_int_equal(hayrake_wildcard_finish(scanner, NULL, 0), HAYRAKE_OK);
    assert_equal_sites(&found, expected);

    hayrake_wildcard_scanner_free(scanner);
    free(found.items);
    free(expected->items);
    *expected = (site_list){0};
}
