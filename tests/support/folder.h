/* A new folder for all the tests of one program, which leave it empty. */
#ifndef TESTS_SUPPORT_FOLDER_H
#define TESTS_SUPPORT_FOLDER_H

#include "support/unit.h"

#include <dirent.h>
#include <stdlib.h>
#include <unistd.h>

static char test_folder[] = "/tmp/hayrake-XXXXXX";

/* Both return 0 for success, as a group's set-up and tear-down do. */
static inline int enter_test_folder(void)
{
    return !mkdtemp(test_folder) || chdir(test_folder) != 0;
}

static inline int leave_test_folder(void)
{
    return chdir("..") != 0 || rmdir(test_folder) != 0;
}

/* Returns how many there were. */
static inline size_t remove_files(void)
{
    DIR *listing = opendir(".");
    assert_non_null(listing);
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(listing));)
        count += unlink(entry->d_name) == 0;
    closedir(listing);
    return count;
}

#endif
