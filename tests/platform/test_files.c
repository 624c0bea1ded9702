/* Matchers in files: what saving keeps of the old file, and what a failure leaves behind. */
#include "platform/atomic_file.h"
#include "support/collect.h"
#include "support/folder.h"
#include "support/unit.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef HR_POSIX
#include <grp.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#endif

#define PATH "words.hrk"

enum { SMALL = 3, LARGE = 20000 };

static hayrake_matcher *small, *large;

static hayrake_matcher *matcher_of(size_t count)
{
    string_list patterns = {0};
    for (size_t i = 0; i < count; i++) {
        char pattern[32];
        string_list_add(&patterns, pattern, (size_t)sprintf(pattern, "<%zu>", i));
    }
    hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
    string_list_free(&patterns);
    return matcher;
}

static int set_up(__attribute__((unused)) void **state)
{
    small = matcher_of(SMALL);
    large = matcher_of(LARGE);
    return enter_test_folder();
}

static int tear_down(__attribute__((unused)) void **state)
{
    hayrake_free(small);
    hayrake_free(large);
    return leave_test_folder();
}

static void assert_is_of_size(const hayrake_matcher *matcher, size_t count)
{
    hayrake_totals totals;
    assert_int_equal(hayrake_pattern_count(matcher), count);
    assert_ok(hayrake_count(matcher, "<2> <19999>", 11, HAYRAKE_ALL, NULL, &totals));
    assert_int_equal(totals.matches, count == LARGE ? 2 : 1);
}

static void assert_file_holds(const char *path, size_t count)
{
    hayrake_matcher *loaded;
    assert_ok(hayrake_load_file(path, NULL, &loaded, NULL));
    assert_is_of_size(loaded, count);
    hayrake_free(loaded);
}

TEST(a_reader_keeps_the_file_that_was_replaced)
{
    hayrake_matcher *reader;
    assert_ok(hayrake_save_file(large, PATH, NULL));
    assert_ok(hayrake_load_file(PATH, NULL, &reader, NULL));
    assert_ok(hayrake_save_file(small, PATH, NULL));
    assert_file_holds(PATH, SMALL);
    assert_is_of_size(reader, LARGE);
    hayrake_free(reader);
    assert_int_equal(remove_files(), 1);
}

TEST(new_content_that_is_not_committed_leaves_no_trace)
{
    hr_atomic_file file;
    assert_ok(hayrake_save_file(small, PATH, NULL));
    assert_int_equal(hr_atomic_file_open(&file, PATH), 0);
    assert_int_equal(hr_file_write(file.descriptor, "half", 4), 0);
    assert_file_holds(PATH, SMALL);
    hr_atomic_file_close(&file);
    assert_file_holds(PATH, SMALL);
    assert_int_equal(remove_files(), 1);
}

TEST(a_file_that_cannot_be_used_is_named_with_the_reason)
{
    hayrake_matcher *loaded;
    hayrake_error error;
    assert_int_equal(hayrake_load_file("absent", NULL, &loaded, &error), HAYRAKE_ERROR_SYSTEM);
    assert_int_equal(errno, ENOENT);
    assert_string_equal(error.message, "cannot open absent: No such file or directory");
    assert_int_equal(hayrake_load_file(".", NULL, &loaded, &error), HAYRAKE_ERROR_SYSTEM);
    assert_int_equal(errno, EISDIR);
    assert_int_equal(hayrake_save_file(small, "absent/a", &error), HAYRAKE_ERROR_SYSTEM);
    assert_string_equal(error.message, "cannot write absent/a: No such file or directory");
    assert_int_equal(hayrake_save_file(small, ".", &error), HAYRAKE_ERROR_SYSTEM);
    assert_int_equal(errno, EISDIR);
    assert_int_equal(hayrake_save_file(small, "", &error), HAYRAKE_ERROR_SYSTEM);
    assert_int_equal(errno, ENOENT);

    static char endless[3 * HR_PATH_BYTES];
    memset(endless, 'a', sizeof endless - 1);
    assert_int_equal(hayrake_save_file(small, endless, &error), HAYRAKE_ERROR_SYSTEM);
    assert_int_equal(errno, ENAMETOOLONG);
    assert_int_equal(remove_files(), 0);
}

#ifdef HR_POSIX
static int wait_for(pid_t child)
{
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

static struct stat status_of(const char *path)
{
    struct stat status;
    assert_int_equal(lstat(path, &status), 0);
    return status;
}

/* Saves in a child whose files cannot grow past the middle of the image. */
static int save_under_size_limit(void (*on_limit)(int))
{
    pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGXFSZ, on_limit);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){20000, 20000});
        _exit(hayrake_save_file(large, PATH, NULL) == HAYRAKE_ERROR_SYSTEM ? errno : 0);
    }
    return wait_for(child);
}

TEST(a_failed_or_killed_save_leaves_the_old_file_whole)
{
    assert_ok(hayrake_save_file(small, PATH, NULL));
    int status = save_under_size_limit(SIG_IGN);
    assert_int_equal(WEXITSTATUS(status), EFBIG);
    assert_file_holds(PATH, SMALL);
    assert_int_equal(remove_files(), 1);

    assert_ok(hayrake_save_file(small, PATH, NULL));
    status = save_under_size_limit(SIG_DFL);
    assert_true(WIFSIGNALED(status));
    assert_file_holds(PATH, SMALL);
    remove_files();
}

TEST(a_new_file_follows_the_umask_and_a_replaced_one_keeps_its_permissions)
{
    mode_t before = umask(027);
    assert_ok(hayrake_save_file(large, PATH, NULL));
    assert_int_equal(status_of(PATH).st_mode & 07777, 0640);
    assert_int_equal(chmod(PATH, 0604), 0);
    assert_ok(hayrake_save_file(small, PATH, NULL));
    assert_int_equal(status_of(PATH).st_mode & 07777, 0604);
    umask(before);
    assert_int_equal(remove_files(), 1);
}

TEST(links_stay_links_whether_or_not_their_file_exists)
{
    assert_int_equal(mkdir("inner", 0700), 0);
    assert_int_equal(symlink("../" PATH, "inner/link"), 0);
    assert_int_equal(symlink("inner/link", "link"), 0);
    assert_ok(hayrake_save_file(large, "link", NULL));
    assert_file_holds(PATH, LARGE);
    assert_ok(hayrake_save_file(small, "link", NULL));
    assert_file_holds(PATH, SMALL);
    assert_true(S_ISLNK(status_of("link").st_mode) && S_ISLNK(status_of("inner/link").st_mode));

    assert_int_equal(symlink("circle", "circle"), 0);
    assert_int_equal(hayrake_save_file(small, "circle", NULL), HAYRAKE_ERROR_SYSTEM);
    assert_int_equal(errno, ELOOP);
    assert_int_equal(unlink("inner/link") + rmdir("inner"), 0);
    assert_int_equal(remove_files(), 3);
}

TEST(the_old_access_control_list_is_kept_and_that_of_the_folder_is_not_added)
{
    /* As Linux stores it: a version, then a tag, permissions and an id for each entry. */
    static const struct {
        uint32_t version;
        struct {
            uint16_t tag, permissions;
            uint32_t id;
        } entries[5];
    } user_7_may_read = {2, {{1, 6, ~0U}, {2, 4, 7}, {4, 0, ~0U}, {16, 4, ~0U}, {32, 0, ~0U}}};
    const char *own = "system.posix_acl_access", *inherited = "system.posix_acl_default";
    const size_t size = sizeof user_7_may_read;
    char kept[100];
    assert_ok(hayrake_save_file(large, PATH, NULL));
    assert_ok(hayrake_save_file(large, "plain", NULL));
    if (setxattr(PATH, own, &user_7_may_read, size, 0) != 0) {
        remove_files();
        skip();
    }
    assert_ok(hayrake_save_file(small, PATH, NULL));
    assert_int_equal(getxattr(PATH, own, kept, sizeof kept), size);
    assert_memory_equal(kept, &user_7_may_read, size);

    assert_int_equal(setxattr(".", inherited, &user_7_may_read, size, 0), 0);
    assert_ok(hayrake_save_file(small, "plain", NULL));
    assert_true(getxattr("plain", own, kept, sizeof kept) < 0);
    assert_int_equal(removexattr(".", inherited), 0);
    assert_int_equal(remove_files(), 2);
}

TEST(a_member_of_the_group_who_is_not_the_owner_keeps_the_group)
{
    const uid_t owner = 1001, member = 1002;
    const gid_t team = 2001;
    if (geteuid() != 0)
        skip();
    assert_ok(hayrake_save_file(large, PATH, NULL));
    assert_int_equal(chown(PATH, owner, team) + chmod(PATH, 0660) + chmod(".", 0777), 0);
    assert_ok(hayrake_save_file(large, PATH, NULL));
    assert_int_equal(status_of(PATH).st_uid, owner);

    pid_t child = fork();
    if (child == 0)
        _exit(setgroups(1, &team) || setgid(member) || setuid(member) ||
              hayrake_save_file(small, PATH, NULL));
    assert_int_equal(wait_for(child), 0);
    assert_int_equal(chmod(".", 0700), 0);
    assert_file_holds(PATH, SMALL);
    assert_int_equal(status_of(PATH).st_gid, team);
    assert_int_equal(remove_files(), 1);
}

TEST(a_pipe_is_written_and_read_and_an_endless_device_is_refused)
{
    assert_int_equal(mkfifo("pipe", 0600), 0);
    pid_t child = fork();
    if (child == 0)
        _exit((int)hayrake_save_file(large, "pipe", NULL));
    assert_file_holds("pipe", LARGE);
    assert_int_equal(wait_for(child), 0);
    assert_int_equal(remove_files(), 1);

    hayrake_matcher *loaded;
    assert_int_equal(hayrake_load_file("/dev/zero", NULL, &loaded, NULL), HAYRAKE_ERROR_FORMAT);
}

TEST(a_file_larger_than_the_address_space_is_refused)
{
    hayrake_matcher *loaded;
    if (sizeof(size_t) > 4)
        skip();
    /* Cut to 32 bits, its length would be that of the sound matcher at its start. */
    assert_ok(hayrake_save_file(small, PATH, NULL));
    assert_int_equal(truncate(PATH, status_of(PATH).st_size + ((off_t)1 << 32)), 0);
    assert_int_equal(hayrake_load_file(PATH, NULL, &loaded, NULL), HAYRAKE_ERROR_MEMORY);
    remove_files();
}
#else
TEST(a_path_is_utf8_and_may_be_longer_than_260_characters)
{
    assert_ok(hayrake_save_file(small, "词表😀.hrk", NULL));
    assert_file_holds("词表😀.hrk", SMALL);
    assert_int_equal(_wremove(L"词表😀.hrk"), 0);
    assert_int_equal(hayrake_save_file(small, "\xff.hrk", NULL), HAYRAKE_ERROR_SYSTEM);
    assert_int_equal(errno, EILSEQ);

    char name[251] = "";
    memset(name, 'a', sizeof name - 1);
    assert_ok(hayrake_save_file(large, name, NULL));
    assert_ok(hayrake_save_file(small, name, NULL));
    assert_file_holds(name, SMALL);
    assert_int_equal(remove_files(), 1);
}

TEST(a_read_only_file_is_refused_and_a_device_is_written)
{
    assert_ok(hayrake_save_file(small, PATH, NULL));
    assert_int_equal(chmod(PATH, S_IREAD), 0);
    assert_int_equal(hayrake_save_file(large, PATH, NULL), HAYRAKE_ERROR_SYSTEM);
    assert_int_equal(errno, EACCES);
    assert_file_holds(PATH, SMALL);
    assert_int_equal(chmod(PATH, S_IREAD | S_IWRITE), 0);
    assert_ok(hayrake_save_file(small, "NUL", NULL));
    assert_int_equal(remove_files(), 1);
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reader_keeps_the_file_that_was_replaced),
        cmocka_unit_test(new_content_that_is_not_committed_leaves_no_trace),
        cmocka_unit_test(a_file_that_cannot_be_used_is_named_with_the_reason),
#ifdef HR_POSIX
        cmocka_unit_test(a_failed_or_killed_save_leaves_the_old_file_whole),
        cmocka_unit_test(a_new_file_follows_the_umask_and_a_replaced_one_keeps_its_permissions),
        cmocka_unit_test(links_stay_links_whether_or_not_their_file_exists),
        cmocka_unit_test(the_old_access_control_list_is_kept_and_that_of_the_folder_is_not_added),
        cmocka_unit_test(a_member_of_the_group_who_is_not_the_owner_keeps_the_group),
        cmocka_unit_test(a_pipe_is_written_and_read_and_an_endless_device_is_refused),
        cmocka_unit_test(a_file_larger_than_the_address_space_is_refused),
#else
        cmocka_unit_test(a_path_is_utf8_and_may_be_longer_than_260_characters),
        cmocka_unit_test(a_read_only_file_is_refused_and_a_device_is_written),
#endif
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
