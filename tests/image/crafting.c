#include "crafting.h"

#include "support/require.h"

#include <stdlib.h>

/* ---- Editing ---- */

static uint32_t edited_word(const uint8_t *words, size_t count, size_t index, uint8_t kind,
                            uint16_t value)
{
    uint32_t word = hr_load32(words + 4 * index);
    switch (kind % 8) {
    case 0:
        return value % 64;
    case 1:
        return word + value % 5 - 2;
    case 2:
        return word ^ 1u << value % 32;
    case 3:
        return hr_load32(words + 4 * (value % count));
    case 4:
        return word + ((value / 32u % 5 - 2) << value % 32);
    case 5:
        return (word & ~(0xFFu << value % 4 * 8)) | (uint32_t)(value >> 8) << value % 4 * 8;
    case 6:
        return UINT32_MAX >> value % 32;
    default:
        return value;
    }
}

/* An edit is a section, a word of it, a kind and a value. An empty section stands for the next, and
 * the header follows the last. `original` gives the layout. */
static void apply_edit(byte_list *image, const byte_list *original, const uint8_t *edit)
{
    uint32_t sections = image_header(original)->sections;
    size_t length = 0;
    size_t offset = 0;
    for (size_t section = edit[0] % (sections + 1); section < sections && length == 0; section++)
        offset = (size_t)((char *)image_section(original, section, &length) - original->bytes);
    size_t count = ((length ? length : hr_first_section_offset(sections)) + 3) / 4;
    uint8_t *words = (uint8_t *)image->bytes + offset;
    size_t index = (hr_load32(edit + 1) & 0xFFFFFF) % count;
    uint32_t word = edited_word(words, count, index, edit[4], (uint16_t)(edit[5] | edit[6] << 8));
    memcpy(words + 4 * index, &word, sizeof word);
}

/* Moves each array to an allocation of its own, where ASan sees an overrun. */
static void isolate_arrays(hayrake_matcher *matcher)
{
    for (size_t i = 0; i < hr_section_count; i++) {
        hr_bytes array = hr_section_array(matcher, &hr_sections[i]);
        if (array.count > 0)
            REQUIRE(hr_resize_array(&matcher->allocator, (uint8_t *)matcher + hr_sections[i].at,
                                    array.count, hr_sections[i].item_size));
    }
    matcher->automaton.keys = *hr_keys(matcher);
}

/* ---- Using every call ---- */

typedef struct {
    const hayrake_matcher *matcher;
    const char *text;
    size_t length;
    test_rng rng;
    size_t calls;
} trial;

/* Far more than a sound matcher of a fuzzer's size can cause. */
enum { MOST_CALLS = 50000000 };

static int check_id(uint32_t pattern, void *context)
{
    trial *own = context;
    REQUIRE(pattern < hayrake_pattern_count(own->matcher) && ++own->calls < MOST_CALLS);
    return 0;
}

static int check_matches(const hayrake_match *matches, size_t count, void *context)
{
    const trial *own = context;
    for (size_t i = 0; i < count; i++) {
        REQUIRE(matches[i].start <= own->length &&
                matches[i].length <= own->length - matches[i].start);
        check_id(matches[i].pattern, context);
    }
    return 0;
}

static int check_rows(const hayrake_match *matches, const uint64_t *rows, size_t count,
                      void *context)
{
    for (size_t i = 0; i < count; i++)
        REQUIRE(rows[i] < 3);
    return check_matches(matches, count, context);
}

static int check_state(const hayrake_state *state, void *context)
{
    for (size_t i = 0; i < state->pattern_count; i++)
        check_id(state->patterns[i], context);
    return 0;
}

static int read_bytes(const void *bytes, size_t length, void *context)
{
    trial *own = context;
    for (size_t i = 0; i < length; i++)
        own->rng.state += ((const uint8_t *)bytes)[i];
    REQUIRE(++own->calls < MOST_CALLS);
    return 0;
}

static int spell_pattern(const hayrake_match *match, const char **replacement, size_t *length,
                         void *context)
{
    *replacement = hayrake_pattern(((const trial *)context)->matcher, match->pattern, length);
    return check_matches(match, 1, context);
}

/* Each chunk is an allocation of its own. */
static void feed_text(trial *own, hayrake_scanner *scanner)
{
    size_t longest = rng_one_in(&own->rng, 2) ? own->length : 40;
    for (size_t at = 0, length; at < own->length; at += length) {
        length = rng_between(&own->rng, 1, longest);
        length = HR_MIN(length, own->length - at);
        char *chunk = memcpy(checked_calloc(length, 1), own->text + at, length);
        REQUIRE(hayrake_feed(scanner, chunk, length) == HAYRAKE_OK);
        REQUIRE(hayrake_settled(scanner) <= at + length);
        free(chunk);
    }
    REQUIRE(hayrake_finish(scanner, NULL, 0) == HAYRAKE_OK);
}

static void use_scanner(trial *own, hayrake_method method, hayrake_mode mode)
{
    hayrake_scanner_options options = {
        .size = sizeof options, .flags = (uint32_t)rng_below(&own->rng, 4), .method = method};
    hayrake_scanner *scanner;
    REQUIRE(hayrake_scanner_new(own->matcher, &options, &scanner, NULL) == HAYRAKE_OK);
    REQUIRE(hayrake_begin_find(scanner, mode, check_matches, own) == HAYRAKE_OK);
    feed_text(own, scanner);

    uint64_t *counts = checked_calloc(hayrake_pattern_count(own->matcher), sizeof *counts);
    REQUIRE(hayrake_begin_count(scanner, mode) == HAYRAKE_OK);
    feed_text(own, scanner);
    REQUIRE(hayrake_take_counts(scanner, counts, NULL) == HAYRAKE_OK);
    free(counts);

    REQUIRE((mode == HAYRAKE_ALL ? hayrake_begin_mask(scanner, NULL, 0, read_bytes, own)
                                 : hayrake_begin_replace(scanner, mode, spell_pattern, read_bytes,
                                                         own)) == HAYRAKE_OK);
    feed_text(own, scanner);

    const int64_t offsets[] = {0, 5, 301, (int64_t)own->length};
    hayrake_batch batch = {.data = own->text, .offsets64 = offsets, .rows = 3};
    REQUIRE(hayrake_batch_find(scanner, &batch, mode, check_rows, own) == HAYRAKE_OK);
    hayrake_scanner_free(scanner);
}

static void use_dictionary(trial *own)
{
    const hayrake_matcher *matcher = own->matcher;
    for (uint32_t id = 0; id < hayrake_pattern_count(matcher); id += 1 + id / 4) {
        size_t length;
        const char *bytes = hayrake_label(matcher, id, &length);
        read_bytes(bytes, length, own);
        bytes = hayrake_pattern(matcher, id, &length);
        REQUIRE(hayrake_lookup(matcher, bytes, length, id % 3, check_id, own) == HAYRAKE_OK);
    }
    REQUIRE(hayrake_lookup(matcher, "", 0, HAYRAKE_EXTENSIONS, check_id, own) == HAYRAKE_OK);
    REQUIRE(hayrake_visit_states(matcher, check_state, own) == HAYRAKE_OK);
    hayrake_info info = {.size = sizeof info};
    REQUIRE(hayrake_describe(matcher, &info) == HAYRAKE_OK);
}

static void use_matcher(const hayrake_matcher *matcher, const byte_list *text, uint64_t seed)
{
    char *exact = memcpy(checked_calloc(text->length, 1), text->bytes, text->length);
    trial own = {matcher, exact, text->length, {seed}, 0};
    hayrake_mode mode = (hayrake_mode)rng_below(&own.rng, 4);
    use_scanner(&own, (hayrake_method)rng_below(&own.rng, 4), mode);
    size_t skipped = own.length - rng_below(&own.rng, 100);
    REQUIRE(hayrake_find(matcher, exact + skipped, own.length - skipped, mode, check_matches,
                         &own) == HAYRAKE_OK);
    use_dictionary(&own);
    free(exact);
}

static const specimen *kept_specimen(size_t index, const byte_list **image)
{
    static specimen specimens[SPECIMENS];
    static byte_list images[SPECIMENS];
    if (images[index].length == 0) {
        specimens[index] = specimen_make(index);
        images[index] = image_of_specimen(&specimens[index]);
    }
    *image = &images[index];
    return &specimens[index];
}

static byte_list follow_plan(const uint8_t *plan, size_t size, const specimen *source,
                             const byte_list *original)
{
    byte_list image = {0};
    if (size >= 8 && memcmp(plan, HAYRAKE_MAGIC, 8) == 0) {
        byte_list_collect(plan, size, &image);
        return image;
    }
    byte_list forged = {0};
    if (size > 1 && plan[1] >= 128) {
        test_rng rng = {0};
        memcpy(&rng.state, plan, HR_MIN(size, sizeof rng.state));
        forged = forge_image(source, &rng);
        original = &forged;
    }
    byte_list_collect(original->bytes, original->length, &image);
    for (size_t at = 2; at + EDIT_BYTES <= size; at += EDIT_BYTES)
        apply_edit(&image, original, plan + at);
    byte_list_free(&forged);
    return image;
}

hayrake_status try_crafted(const uint8_t *plan, size_t size)
{
    const byte_list *original;
    const specimen *source = kept_specimen(size > 0 ? plan[0] % SPECIMENS : 0, &original);
    byte_list image = follow_plan(plan, size, source, original);
    image_seal(&image);

    hayrake_load_options options = {.size = sizeof options, .flags = HAYRAKE_COPY};
    hayrake_matcher *matcher;
    hayrake_status status = hayrake_load(image.bytes, image.length, &options, &matcher, NULL);
    REQUIRE(status == (matcher ? HAYRAKE_OK : HAYRAKE_ERROR_FORMAT));
    /* An image may claim billions of removed ids, and the counts here take room for each. */
    if (matcher && hayrake_pattern_count(matcher) < 1 << 20) {
        isolate_arrays(matcher);
        use_matcher(matcher, &source->text, hr_load64(image.bytes + image.length - 8));
    }
    hayrake_free(matcher);
    byte_list_free(&image);
    return status;
}
