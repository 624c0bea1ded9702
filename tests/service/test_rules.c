#include "model.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

static size_t rounds = 1500;

TEST(rules_and_groups_apply_before_the_mode_in_every_call)
{
    for (size_t round = 0; round < rounds; round++) {
        test_rng rng = {round};
        model *list = model_new(&rng, false);
        hayrake_matcher *matcher = model_compile(list, (hayrake_allocator){0});
        size_t length = round % 300 == 299 ? 300000 : rng_skewed(&rng, 6000, 10);
        byte_list text = model_text(list, length, &rng);
        require_like_model(list, matcher, &text, &rng);
        byte_list_free(&text);
        hayrake_free(matcher);
        model_free(list);
    }
}

static hayrake_status compile_one(uint32_t rules, uint32_t group, hayrake_error *error)
{
    hayrake_options options = {
        .size = sizeof options, .rules = (uint32_t[]){0, rules}, .groups = (uint32_t[]){0, group}};
    hayrake_matcher *matcher;
    hayrake_status status =
        hayrake_compile((const char *[]){"a", "b"}, NULL, 2, &options, &matcher, error);
    assert_int_equal(hayrake_rules(matcher, 1), status ? 0 : rules);
    assert_int_equal(hayrake_group(matcher, 1), status ? 0 : group);
    hayrake_free(matcher);
    return status;
}

TEST(an_unknown_rule_or_too_high_a_group_names_its_pattern)
{
    hayrake_error error;
    assert_ok(compile_one(HAYRAKE_RULE_CASE | HAYRAKE_RULE_END, HAYRAKE_MAX_GROUPS - 1, &error));
    assert_int_equal(compile_one(2 * HAYRAKE_RULE_END, 0, &error), HAYRAKE_ERROR_ARGUMENT);
    assert_int_equal(error.pattern, 1);
    assert_non_null(strstr(error.message, "0x20"));
    assert_int_equal(compile_one(0, HAYRAKE_MAX_GROUPS, &error), HAYRAKE_ERROR_LIMIT);
    assert_int_equal(error.pattern, 1);
}

TEST(one_matcher_serves_ten_thousand_tenants_that_share_a_word)
{
    enum { TENANTS = 10000 };
    static const char *patterns[TENANTS];
    static uint32_t groups[TENANTS];
    for (uint32_t id = 0; id < TENANTS; id++) {
        patterns[id] = "spam";
        groups[id] = TENANTS - 1 - id;
    }
    hayrake_options options = {.size = sizeof options, .groups = groups};
    hayrake_matcher *matcher;
    hayrake_scanner *scanner;
    assert_ok(hayrake_compile(patterns, NULL, TENANTS, &options, &matcher, NULL));
    assert_ok(hayrake_scanner_new(matcher, NULL, &scanner, NULL));
    match_list found = {0};
    for (uint32_t tenant = 0; tenant < TENANTS; tenant += 333) {
        uint8_t bitmap[TENANTS / 8] = {0};
        bitmap[tenant / 8] = (uint8_t)(1 << tenant % 8);
        assert_ok(hayrake_begin_find(scanner, tenant % 4, match_list_collect, &found));
        assert_ok(hayrake_limit_groups(scanner, bitmap, TENANTS));
        assert_ok(hayrake_finish(scanner, "no spam", 7));
        assert_true(match_list_equal(
            &(match_list){&(hayrake_match){3, 4, TENANTS - 1 - tenant}, 1, 0}, &found));
        found.count = 0;
    }
    assert_ok(hayrake_limit_groups(scanner, NULL, 0));
    assert_ok(hayrake_begin_find(scanner, HAYRAKE_ALL, match_list_collect, &found));
    assert_ok(hayrake_finish(scanner, "no spam", 7));
    assert_int_equal(found.count, TENANTS);
    match_list_free(&found);
    hayrake_scanner_free(scanner);
    hayrake_free(matcher);
}

int main(int count, char **arguments)
{
    if (count > 1)
        rounds = strtoul(arguments[1], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rules_and_groups_apply_before_the_mode_in_every_call),
        cmocka_unit_test(an_unknown_rule_or_too_high_a_group_names_its_pattern),
        cmocka_unit_test(one_matcher_serves_ten_thousand_tenants_that_share_a_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
