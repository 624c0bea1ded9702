/* Modifiers, offsets in programs, and muting. The command's tests compare them with clamscan. */
#include "sites.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

static const hayrake_wildcard_options PROGRAMS = {.flags = HAYRAKE_PROGRAM_OFFSETS};

/* `starts` has a ^ under each byte of the text where a site starts. A dot in `text` is a zero. */
static void assert_starts(const char *signature, const hayrake_program *program, const char *text,
                          const char *starts)
{
    char bytes[64];
    char found[64] = "";
    size_t length = strlen(text);
    for (size_t i = 0; i < length; i++)
        bytes[i] = (char)(text[i] == '.' ? '\0' : text[i]);
    memset(found, ' ', length);
    site_list sites = {0};
    hayrake_wildcards *wildcards = compile_wildcards(&signature, 1, PROGRAMS);
    hayrake_wildcard_scanner *scanner;
    assert_int_equal(
        hayrake_wildcard_scanner_new(wildcards, NULL, append_sites, &sites, &scanner, NULL), 0);
    assert_int_equal(hayrake_wildcard_set_program(scanner, program), HAYRAKE_OK);
    assert_int_equal(hayrake_wildcard_finish(scanner, bytes, length), HAYRAKE_OK);
    for (size_t i = 0; i < sites.count; i++)
        found[sites.items[i].start] = '^';
    assert_string_equal(found, starts);

    /* The program was that text's alone. */
    size_t count = sites.count;
    assert_int_equal(hayrake_wildcard_finish(scanner, bytes, length), HAYRAKE_OK);
    assert_int_equal(sites.count, program ? count : 2 * count);
    hayrake_wildcard_scanner_free(scanner);
    hayrake_wildcards_free(wildcards);
    free(sites.items);
}

TEST(modifiers_change_case_width_and_edges)
{
    const char *text = "ab AB xab a.b. A.B.x. [b";
    assert_starts("6162::", NULL, text, "^      ^                ");
    assert_starts("6162::i", NULL, text, "^  ^   ^                ");
    assert_starts("6162::if", NULL, text, "^  ^                    ");
    assert_starts("6162::w", NULL, text, "          ^             ");
    assert_starts("6162::aw", NULL, text, "^      ^  ^             ");
    assert_starts("6162::wi", NULL, text, "          ^    ^        ");
    assert_starts("6162::wif", NULL, text, "          ^             ");
    assert_starts("7b62::i", NULL, text, "                        ");
}

TEST(offsets_count_from_the_places_of_a_program)
{
    const hayrake_section sections[] = {{1, 2}, {6, 1}, {UINT64_MAX, UINT64_MAX}};
    const hayrake_program program = {4, sections, 2};
    const char *text = "aaaaaaaaaa";
    assert_starts("EP+1:61", &program, text, "     ^    ");
    assert_starts("EP-4,1:61", &program, text, "^^        ");
    assert_starts("EP-5,9:61", &program, text, "          ");
    assert_starts("S0+1:61", &program, text, "  ^       ");
    assert_starts("SL+2,1:61", &program, text, "        ^^");
    assert_starts("SE0:61", &program, text, " ^^^      ");
    assert_starts("S2+0:61", &program, text, "          ");
    assert_starts("EP+0:61*61", &program, text, "    ^     ");
    assert_starts("EP+0,9:61", NULL, text, "          ");

    const hayrake_program damaged = {HAYRAKE_NO_ENTRY_POINT, sections, 3};
    assert_starts("EP+2:61", &damaged, text, "          ");
    assert_starts("SL+2,9:61", &damaged, text, "          ");
}

typedef struct {
    hayrake_wildcard_scanner *scanner;
    size_t counts[2];
} muter;

static int mute_the_first(const hayrake_site *sites, size_t count, void *context)
{
    muter *self = context;
    for (size_t i = 0; i < count; i++)
        self->counts[sites[i].pattern]++;
    return hayrake_wildcard_mute(self->scanner, 0) != HAYRAKE_OK;
}

TEST(a_muted_signature_has_no_more_sites_in_that_text)
{
    static const char ZEROS[10000];
    hayrake_wildcards *wildcards = compile_wildcards((const char *[]){"00", "00"}, 2, PROGRAMS);
    muter self;
    assert_int_equal(
        hayrake_wildcard_scanner_new(wildcards, NULL, mute_the_first, &self, &self.scanner, NULL),
        HAYRAKE_OK);
    for (int text = 0; text < 2; text++) {
        self.counts[0] = self.counts[1] = 0;
        assert_int_equal(hayrake_wildcard_finish(self.scanner, ZEROS, sizeof ZEROS), HAYRAKE_OK);
        assert_in_range(self.counts[0], 1, sizeof ZEROS / 10);
        assert_int_equal(self.counts[1], sizeof ZEROS);
    }
    assert_int_equal(hayrake_wildcard_mute(self.scanner, 2), HAYRAKE_ERROR_ARGUMENT);
    assert_int_equal(hayrake_wildcard_feed(self.scanner, "a", 1), HAYRAKE_OK);
    assert_int_equal(hayrake_wildcard_set_program(self.scanner, NULL), HAYRAKE_ERROR_ARGUMENT);
    hayrake_wildcard_scanner_free(self.scanner);
    hayrake_wildcards_free(wildcards);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(modifiers_change_case_width_and_edges),
        cmocka_unit_test(offsets_count_from_the_places_of_a_program),
        cmocka_unit_test(a_muted_signature_has_no_more_sites_in_that_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
