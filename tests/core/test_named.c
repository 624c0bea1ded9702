#include "named_cases.h"
#include "support/unit.h"

static void run_case(void **example)
{
    assert_true(named_case_holds(*example));
}

int main(void)
{
    struct CMUnitTest tests[NAMED_CASE_COUNT];
    for (size_t i = 0; i < NAMED_CASE_COUNT; i++)
        tests[i] = (struct CMUnitTest){.name = named_cases[i].name,
                                       .test_func = run_case,
                                       .initial_state = (void *)&named_cases[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
