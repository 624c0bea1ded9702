/* Writes a matcher as an image, straight from its arrays. */
#include "edit.h"
#include "image/image.h"

/* Bytes for one call of the callback: its cost against summing them while they are in the cache. */
enum { WRITE_SIZE = 1 << 20 };

typedef struct {
    const void *bytes;
    size_t length;
} piece;

typedef struct {
    hayrake_on_bytes write;
    void *context;
    hr_checksum sum;
} writer;

static piece section_bytes(const hayrake_matcher *matcher, size_t index)
{
    if (index == hr_section_count)
        return (piece){&matcher->automaton.shape, sizeof matcher->automaton.shape};
    if (index == hr_section_count + 1)
        return (piece){&matcher->filter.shape, sizeof matcher->filter.shape};
    if (index > hr_section_count)
        index -= HR_SHAPE_SECTIONS;
    hr_bytes array = hr_section_array(matcher, &hr_sections[index]);
    return (piece){array.at, array.count * hr_sections[index].item_size};
}

/* Writes a piece and the zeros that align the next. Returns false if the callback says to stop. */
static bool write_aligned(writer *out, piece whole)
{
    for (size_t done = 0, size; done < whole.length; done += size) {
        const uint8_t *bytes = (const uint8_t *)whole.bytes + done;
        size_t left = whole.length - done;
        size = HR_MIN(left - left % HR_IMAGE_ALIGNMENT, (size_t)WRITE_SIZE);
        uint8_t last[HR_IMAGE_ALIGNMENT] = {0};
        if (size == 0) {
            bytes = memcpy(last, bytes, left);
            size = sizeof last;
        }
        hr_checksum_add(&out->sum, bytes, size);
        if (out->write(bytes, size, out->context))
            return false;
    }
    return true;
}

/* The oldest that can hold the matcher, so that release 1.0 opens all that it can search rightly.
 */
static uint32_t format_for(const hayrake_matcher *matcher)
{
    for (uint32_t i = hr_image_sections(1); i < hr_image_sections(2); i++)
        if (section_bytes(matcher, i).length > 0)
            return 2;
    return matcher->source.flags & ~HR_FORMAT_1_FLAGS ? 2 : 1;
}

static bool write_header(writer *out, const hayrake_matcher *matcher, uint32_t format)
{
    uint32_t sections = hr_image_sections(format);
    struct {
        hr_image_header header;
        uint64_t lengths[HR_MOST_SECTIONS];
    } front = {.header = {.format = format,
                          .tables_version = HR_TABLES_VERSION,
                          .length = hr_first_section_offset(sections) + sizeof(uint64_t),
                          .flags = matcher->source.flags,
                          .max_ignored = matcher->source.max_ignored,
                          .sections = sections,
                          .rules = matcher->source.rules}};
    memcpy(front.header.magic, HAYRAKE_MAGIC, sizeof front.header.magic);
    for (uint32_t i = 0; i < sections; i++) {
        front.lengths[i] = section_bytes(matcher, i).length;
        front.header.length += hr_image_align(front.lengths[i]);
    }
    return write_aligned(out, (piece){&front, sizeof front.header + sections * sizeof(uint64_t)});
}

static hayrake_status write_image(const hayrake_matcher *matcher, hayrake_on_bytes write,
                                  void *context)
{
    writer out = {write, context, hr_checksum_start()};
    uint32_t format = format_for(matcher);
    if (!write_header(&out, matcher, format))
        return HAYRAKE_STOPPED;
    for (uint32_t i = 0; i < hr_image_sections(format); i++)
        if (!write_aligned(&out, section_bytes(matcher, i)))
            return HAYRAKE_STOPPED;
    uint64_t checksum = hr_checksum_value(&out.sum);
    return write(&checksum, sizeof checksum, context) ? HAYRAKE_STOPPED : HAYRAKE_OK;
}

hayrake_status hayrake_save(const hayrake_matcher *matcher, hayrake_on_bytes write, void *context)
{
    if (!matcher || !write)
        return HAYRAKE_ERROR_ARGUMENT;
    hayrake_matcher *whole;
    hayrake_status status = hr_merge_layers(matcher, &whole);
    if (status == HAYRAKE_OK)
        status = write_image(whole, write, context);
    hayrake_free(whole);
    return status;
}
