/* Saving and loading sound matchers, in memory and in files. */
#include "images.h"
#include "support/allocator.h"
#include "support/folder.h"
#include "support/guard.h"
#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define PATH "words.hrk"

static specimen sample;
static hayrake_matcher *small, *large;

static int set_up(__attribute__((unused)) void **state)
{
    specimen other = specimen_make(4);
    sample = specimen_make(0);
    small = specimen_compile(&sample, (hayrake_allocator){0});
    large = specimen_compile(&other, (hayrake_allocator){0});
    specimen_free(&other);
    return enter_test_folder();
}

static int tear_down(__attribute__((unused)) void **state)
{
    hayrake_free(small);
    hayrake_free(large);
    specimen_free(&sample);
    return leave_test_folder();
}

TEST(a_loaded_matcher_is_like_the_saved_one)
{
    for (size_t i = 0; i < SPECIMENS; i++) {
        specimen source = specimen_make(i);
        hayrake_matcher *built = specimen_compile(&source, (hayrake_allocator){0});
        byte_list image = image_of(built);
        guarded_bytes guarded = guard_copy(image.bytes, image.length, GUARD_AFTER);
        assert_int_equal(hayrake_save_file(built, PATH, NULL), HAYRAKE_OK);
        for (uint32_t flags = 0; flags <= (HAYRAKE_TRUSTED | HAYRAKE_COPY); flags++) {
            hayrake_load_options options = {.size = sizeof options, .flags = flags};
            hayrake_matcher *loaded[2];
            assert_int_equal(hayrake_load(guarded.bytes, image.length, &options, &loaded[0], NULL),
                             HAYRAKE_OK);
            assert_int_equal(hayrake_load_file(PATH, &options, &loaded[1], NULL), HAYRAKE_OK);
            for (size_t k = 0; k < 2; k++) {
                require_alike(built, loaded[k], &source.text);
                hayrake_free(loaded[k]);
            }
        }
        guard_free(&guarded);
        byte_list_free(&image);
        hayrake_free(built);
        specimen_free(&source);
    }
    assert_int_equal(remove_files(), 1);
}

TEST(a_trie_of_more_than_65536_levels_passes_the_checks)
{
    enum { LENGTH = 140000 };
    byte_list text = {0};
    for (size_t i = 0; i < LENGTH; i++)
        byte_list_collect(&(uint8_t){(uint8_t)(i * HR_MIX64(0) >> 56)}, 1, &text);
    string_list patterns = {0};
    string_list_add(&patterns, text.bytes, text.length);
    hayrake_matcher *built = string_list_compile(&patterns, NULL);
    byte_list image = image_of(built);
    hayrake_matcher *loaded;
    assert_int_equal(hayrake_load(image.bytes, image.length, NULL, &loaded, NULL), HAYRAKE_OK);
    require_alike(built, loaded, &text);
    hayrake_free(loaded);
    hayrake_free(built);
    byte_list_free(&image);
    byte_list_free(&text);
    string_list_free(&patterns);
}

TEST(equal_input_gives_equal_bytes_on_any_kernel_and_from_dirty_memory)
{
    for (size_t i = 0; i < SPECIMENS; i++) {
        specimen source = specimen_make(i);
        hayrake_matcher *first = specimen_compile(&source, (hayrake_allocator){0});
        test_heap heap = {0};
        assert_int_equal(setenv("HAYRAKE_CPU", "portable", 1), 0);
        hayrake_matcher *second = specimen_compile(&source, test_heap_allocator(&heap));
        assert_int_equal(unsetenv("HAYRAKE_CPU"), 0);
        require_alike(first, second, &source.text);
        hayrake_free(first);
        hayrake_free(second);
        specimen_free(&source);
    }
}

TEST(a_file_is_mapped_unless_a_copy_is_asked_for)
{
    byte_list image = image_of(large);
    assert_int_equal(hayrake_save_file(large, PATH, NULL), HAYRAKE_OK);
    test_heap heap = {0};
    hayrake_load_options options = {sizeof options, test_heap_allocator(&heap), 0};
    hayrake_matcher *loaded;
    assert_int_equal(hayrake_load_file(PATH, &options, &loaded, NULL), HAYRAKE_OK);
    assert_int_equal(heap.live_bytes, sizeof *loaded);
    assert_int_equal(hayrake_memory(loaded), heap.live_bytes + image.length);
    hayrake_free(loaded);

    options.flags = HAYRAKE_COPY;
    assert_int_equal(hayrake_load_file(PATH, &options, &loaded, NULL), HAYRAKE_OK);
    assert_int_equal(hayrake_memory(loaded), heap.live_bytes);
    assert_int_equal(truncate(PATH, 0), 0);
    byte_list again = image_of(loaded);
    assert_memory_equal(again.bytes, image.bytes, image.length);
    hayrake_free(loaded);
    assert_int_equal(heap.live_bytes, 0);
    byte_list_free(&again);
    byte_list_free(&image);
    remove_files();
}

TEST(a_trusted_load_reads_only_the_two_ends_of_an_image)
{
    string_list patterns = {0};
    for (uint64_t i = 1; i <= 20000; i++)
        string_list_add(&patterns, &(uint64_t){i * HR_MIX64(0)}, sizeof i);
    hayrake_matcher *built = string_list_compile(&patterns, NULL);
    byte_list image = image_of(built);
    guarded_bytes mapped = guard_copy(image.bytes, image.length, GUARD_BEFORE);
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t middle = (image.length / page - 2) * page;
    assert_int_equal(mprotect((char *)mapped.bytes + page, middle, PROT_NONE), 0);

    hayrake_load_options options = {.size = sizeof options, .flags = HAYRAKE_TRUSTED};
    hayrake_matcher *loaded;
    assert_int_equal(hayrake_load(mapped.bytes, image.length, &options, &loaded, NULL), HAYRAKE_OK);
    assert_int_equal(hayrake_pattern_count(loaded), patterns.count);
    hayrake_free(loaded);
    hayrake_free(built);
    guard_free(&mapped);
    byte_list_free(&image);
    string_list_free(&patterns);
}

static void fail_each_allocation(const byte_list *image)
{
    FILE *file = fopen(PATH, "wb");
    assert_int_equal(fwrite(image->bytes, 1, image->length, file), image->length);
    assert_int_equal(fclose(file), 0);
    for (int way = 0; way < 3; way++) {
        hayrake_status status = HAYRAKE_ERROR_MEMORY;
        for (size_t call = 1; status != HAYRAKE_OK; call++) {
            test_heap heap = {.fail_at = call};
            hayrake_load_options options = {sizeof options, test_heap_allocator(&heap),
                                            way ? HAYRAKE_COPY : 0};
            hayrake_matcher *loaded;
            hayrake_error error;
            status = way < 2 ? hayrake_load_file(PATH, &options, &loaded, &error)
                             : hayrake_load(image->bytes, image->length, &options, &loaded, &error);
            assert_int_equal(status, heap.failures ? HAYRAKE_ERROR_MEMORY : HAYRAKE_OK);
            assert_true(loaded || strstr(error.message, "out of memory"));
            hayrake_free(loaded);
            assert_int_equal(heap.live_blocks, 0);
        }
    }
}

TEST(any_allocation_may_fail_in_a_load_or_a_rebuild)
{
    for (size_t i = 0; i < SPECIMENS; i++) {
        specimen source = specimen_make(i);
        byte_list image = image_of_specimen(&source);
        fail_each_allocation(&image);
        image_header(&image)->tables_version = 0;
        image_seal(&image);
        fail_each_allocation(&image);
        byte_list_free(&image);
        specimen_free(&source);
    }
    remove_files();
}

static int stop_when_spent(const void *bytes, size_t length, void *calls_left)
{
    assert_true(bytes && length > 0 && *(int *)calls_left > 0);
    return --*(int *)calls_left == 0;
}

TEST(the_callback_can_stop_a_save_at_any_write)
{
    int left = 1000;
    assert_int_equal(hayrake_save(small, stop_when_spent, &left), HAYRAKE_OK);
    for (int writes = 1000 - left; writes > 0; writes--)
        assert_int_equal(hayrake_save(small, stop_when_spent, &(int){writes}), HAYRAKE_STOPPED);
}

TEST(bad_arguments_are_refused)
{
    byte_list image = image_of(small);
    guarded_bytes odd = guard_copy(image.bytes, image.length + 1, GUARD_AFTER);
    hayrake_matcher *loaded;
    hayrake_error error;
    assert_int_equal(hayrake_load(odd.bytes, image.length, NULL, &loaded, &error),
                     HAYRAKE_ERROR_ARGUMENT);
    assert_non_null(strstr(error.message, "HAYRAKE_COPY"));
    hayrake_load_options options = {.size = sizeof options, .flags = HAYRAKE_COPY};
    assert_int_equal(hayrake_load(odd.bytes, image.length, &options, &loaded, NULL), HAYRAKE_OK);
    hayrake_free(loaded);

    options.flags = 1 << 9;
    const hayrake_status statuses[] = {
        hayrake_load(image.bytes, image.length, &options, &loaded, NULL),
        hayrake_load(image.bytes, image.length, NULL, NULL, NULL),
        hayrake_load(NULL, 8, NULL, &loaded, NULL),
        hayrake_load_file(NULL, NULL, &loaded, NULL),
        hayrake_save(NULL, byte_list_collect, &image),
        hayrake_save(small, NULL, NULL),
        hayrake_save_file(small, NULL, NULL)};
    for (size_t i = 0; i < COUNT_OF(statuses); i++)
        assert_int_equal(statuses[i], HAYRAKE_ERROR_ARGUMENT);
    guard_free(&odd);
    byte_list_free(&image);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_loaded_matcher_is_like_the_saved_one),
        cmocka_unit_test(a_trie_of_more_than_65536_levels_passes_the_checks),
        cmocka_unit_test(equal_input_gives_equal_bytes_on_any_kernel_and_from_dirty_memory),
        cmocka_unit_test(a_file_is_mapped_unless_a_copy_is_asked_for),
        cmocka_unit_test(a_trusted_load_reads_only_the_two_ends_of_an_image),
        cmocka_unit_test(any_allocation_may_fail_in_a_load_or_a_rebuild),
        cmocka_unit_test(the_callback_can_stop_a_save_at_any_write),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
