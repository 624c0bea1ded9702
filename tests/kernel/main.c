/* The named cases and random families of tests/core, for an emulated kernel. It is a plain program
 * because Debian's cross compiler comes without cmocka. Usage: kernel_test PERCENT */
#include "../core/families.h"
#include "../core/named_cases.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    size_t percent = argc > 1 ? strtoul(argv[1], NULL, 10) : 100;
    size_t passed = 0, total = NAMED_CASE_COUNT + FAMILY_COUNT;
    for (size_t i = 0; i < NAMED_CASE_COUNT; i++)
        passed += named_case_holds(&named_cases[i]);
    for (size_t i = 0; i < FAMILY_COUNT; i++)
        passed += family_agrees(&families[i], percent);
    printf("%zu passed, %zu failed\n", passed, total - passed);
    return passed != total;
}
