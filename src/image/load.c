/* Points a matcher's arrays into an image, and builds the tables anew if it does not know them. */
#include "compile.h"
#include "image/image.h"
#include "keys.h"
#include "sized.h"

#include <inttypes.h>

/* Hands out the sections of an image in order. */
typedef struct {
    const uint8_t *image;
    uint32_t index;
    uint64_t offset;
} section_reader;

static hayrake_status read_header(hr_image_header *header, const uint8_t *image, size_t length,
                                  hayrake_error *error)
{
    if (length == 0 || memcmp(image, HAYRAKE_MAGIC, HR_MIN(length, sizeof header->magic)) != 0)
        return hr_fail(error, HAYRAKE_ERROR_FORMAT, HAYRAKE_NO_PATTERN,
                       "not a saved matcher: it does not begin like one");
    if (length < sizeof *header)
        return hr_fail(error, HAYRAKE_ERROR_FORMAT, HAYRAKE_NO_PATTERN,
                       "the saved matcher is truncated in its header; copy or compile it again");
    memcpy(header, image, sizeof *header);
    if (header->format == 0 || header->format > HR_NEWEST_FORMAT)
        return hr_fail(error, HAYRAKE_ERROR_FORMAT, HAYRAKE_NO_PATTERN,
                       "the saved matcher has format %" PRIu32 ": it is damaged, or needs a newer "
                       "release than " HAYRAKE_VERSION,
                       header->format);
    if (header->length != length)
        return hr_fail(error, HAYRAKE_ERROR_FORMAT, HAYRAKE_NO_PATTERN,
                       "the saved matcher is %s: it has %zu bytes and should have %" PRIu64
                       "; copy or compile it again",
                       length < header->length ? "truncated" : "damaged", length, header->length);
    if (header->sections < HR_SOURCE_SECTIONS + hr_trailing_sections(header->format) ||
        header->sections > HR_MOST_SECTIONS ||
        header->rules > (header->format == 1 ? 0u : HR_ALL_RULES) ||
        hr_first_section_offset(header->sections) > length)
        return hr_damaged(error, "header");
    return HAYRAKE_OK;
}

static const uint8_t *next_section(section_reader *reader, uint64_t *length)
{
    const uint8_t *bytes = reader->image + reader->offset;
    *length = hr_load64(reader->image + sizeof(hr_image_header) + sizeof *length * reader->index++);
    reader->offset += hr_image_align(*length);
    return bytes;
}

/* Whether the sections and the checksum fill the image exactly. */
static bool sections_fit(section_reader reader, const hr_image_header *header)
{
    while (reader.index < header->sections) {
        uint64_t length;
        next_section(&reader, &length);
        if (length > header->length || reader.offset > header->length)
            return false;
    }
    return reader.offset + sizeof(uint64_t) == header->length;
}

static bool checksum_holds(const uint8_t *image, size_t length)
{
    hr_checksum sum = hr_checksum_start();
    hr_checksum_add(&sum, image, length - sizeof(uint64_t));
    return hr_checksum_value(&sum) == hr_load64(image + sum.length);
}

/* Borrows the next sections as the arrays hr_sections[first, end). */
static bool attach_sections(hayrake_matcher *matcher, section_reader *reader, size_t first,
                            size_t end)
{
    for (const hr_section *section = hr_sections + first; section < hr_sections + end; section++) {
        uint64_t length;
        const uint8_t *bytes = next_section(reader, &length);
        if (length % section->item_size != 0)
            return false;
        hr_bytes array = {length ? (uint8_t *)bytes : NULL, length / section->item_size, 0};
        memcpy((uint8_t *)matcher + section->at, &array, sizeof array);
    }
    return true;
}

/* Leaves the reader at the tables, which lie between the two parts of the source. */
static bool attach_source(hayrake_matcher *matcher, section_reader *reader,
                          const hr_image_header *header)
{
    matcher->source.flags = header->flags;
    matcher->source.max_ignored = header->max_ignored;
    matcher->source.rules = header->rules;
    uint32_t trailing = hr_trailing_sections(header->format);
    section_reader last = *reader;
    for (uint64_t length; last.index < header->sections - trailing;)
        next_section(&last, &length);
    return attach_sections(matcher, reader, 0, HR_SOURCE_SECTIONS) &&
           attach_sections(matcher, &last, hr_section_count, hr_section_count + trailing);
}

static bool copy_shape(void *shape, size_t size, section_reader *reader)
{
    uint64_t length;
    const uint8_t *bytes = next_section(reader, &length);
    if (length == size)
        memcpy(shape, bytes, size);
    return length == size;
}

/* What would be the caller's mistake in hayrake_compile is the image's fault here, unless a later
 * release wrote it with an option that this one lacks. */
static hayrake_status blame_source(hayrake_status status, hayrake_error *error)
{
    if (status == HAYRAKE_OK || status == HAYRAKE_ERROR_MEMORY)
        return status;
    hayrake_error cause = error ? *error : (hayrake_error){0};
    return hr_fail(error, HAYRAKE_ERROR_FORMAT, HAYRAKE_NO_PATTERN,
                   "the saved matcher is damaged, or needs a newer release: %s", cause.message);
}

static hayrake_status attach_tables(hayrake_matcher *matcher, section_reader *reader, bool checked,
                                    hayrake_error *error)
{
    if (!attach_sections(matcher, reader, HR_SOURCE_SECTIONS, hr_section_count) ||
        !copy_shape(&matcher->automaton.shape, sizeof matcher->automaton.shape, reader) ||
        !copy_shape(&matcher->filter.shape, sizeof matcher->filter.shape, reader))
        return hr_damaged(error, "list of sections");
    matcher->automaton.keys = *hr_keys(matcher);
    if (!checked)
        return HAYRAKE_OK;
    if (!hr_keys_are_sound(matcher))
        return hr_damaged(error, "folded patterns");
    hayrake_status status = hr_check_automaton(matcher, error);
    if (status == HAYRAKE_OK && !hr_filter_is_sound(matcher))
        return hr_damaged(error, "filter");
    return status;
}

static hayrake_status attach_image(hayrake_matcher *matcher, const uint8_t *image, size_t length,
                                   bool trusted, hayrake_error *error)
{
    hr_image_header header = {0};
    hayrake_status status = read_header(&header, image, length, error);
    if (status != HAYRAKE_OK)
        return status;
    bool rebuilding = header.tables_version != HR_TABLES_VERSION;
    bool checked = !trusted || rebuilding;
    section_reader reader = {image, 0, hr_first_section_offset(header.sections)};
    if (!sections_fit(reader, &header) || !attach_source(matcher, &reader, &header) ||
        (!rebuilding && header.sections != hr_image_sections(header.format)))
        return hr_damaged(error, "list of sections");
    if (checked && !checksum_holds(image, length))
        return hr_fail(error, HAYRAKE_ERROR_FORMAT, HAYRAKE_NO_PATTERN,
                       "the saved matcher is damaged (its checksum is wrong); copy or compile it "
                       "again");
    if (checked && !hr_source_is_sound(&matcher->source))
        return hr_damaged(error, "patterns or options");
    status = blame_source(hr_make_folder(matcher, error), error);
    if (status != HAYRAKE_OK)
        return status;
    return rebuilding ? blame_source(hr_build_tables(matcher, HAYRAKE_NO_PATTERN, error), error)
                      : attach_tables(matcher, &reader, checked, error);
}

hayrake_status hr_load_image(const uint8_t *image, size_t length, hr_storage storage,
                             const hayrake_load_options *options, hayrake_matcher **matcher,
                             hayrake_error *error)
{
    hayrake_matcher *loaded = NULL;
    hayrake_status status = hr_new_matcher(&options->allocator, &loaded, error);
    if (status != HAYRAKE_OK) {
        hr_storage_free(&storage, &options->allocator);
        return status;
    }
    loaded->storage = storage;
    status = attach_image(loaded, image, length, options->flags & HAYRAKE_TRUSTED, error);
    if (status == HAYRAKE_OK)
        *matcher = loaded;
    else
        hayrake_free(loaded);
    return status;
}

hayrake_status hr_read_load_options(hayrake_load_options *known, const hayrake_load_options *given,
                                    hayrake_matcher **matcher, hayrake_error *error)
{
    if (matcher)
        *matcher = NULL;
    hayrake_status status = HR_READ_SIZED(known, given, error);
    if (status != HAYRAKE_OK)
        return status;
    const char *mistake = NULL;
    if (!matcher)
        mistake = "the place for the matcher is NULL";
    else if (known->flags & ~(uint32_t)(HAYRAKE_TRUSTED | HAYRAKE_COPY))
        mistake = "the options for loading have an unknown flag";
    else if (!known->allocator.allocate != !known->allocator.release)
        mistake = "an allocator needs both allocate and release";
    return mistake ? hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN, "%s", mistake)
                   : HAYRAKE_OK;
}

hayrake_status hayrake_load(const void *image, size_t length, const hayrake_load_options *options,
                            hayrake_matcher **matcher, hayrake_error *error)
{
    hayrake_load_options known;
    hayrake_status status = hr_read_load_options(&known, options, matcher, error);
    if (status != HAYRAKE_OK)
        return status;
    if (!image && length > 0)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN, "the image is NULL");
    hr_storage storage = {0};
    if ((known.flags & HAYRAKE_COPY) && length > 0) {
        if (!HR_NEW(&known.allocator, &storage.copy, length))
            return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                           "out of memory for a copy of the saved matcher");
        image = memcpy(storage.copy.at, image, length);
    } else if (length > 0 && (uintptr_t)image % sizeof(uint64_t) != 0) {
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the image is not aligned to 8 bytes; align it, or pass HAYRAKE_COPY");
    }
    return hr_load_image(image, length, storage, &known, matcher, error);
}
