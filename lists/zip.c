#include "zip.h"

/* The lengths of the fixed parts of records. Their fields are read by their offsets. */
enum { END_RECORD = 22, END_LOCATOR = 20, WIDE_END_RECORD = 56, ENTRY = 46, LOCAL_HEADER = 30 };
enum { STORED = 0, DEFLATED = 8, LONGEST_COMMENT = 0xffff, WIDE_SIZES = 1 };

#define SEE_WIDE_FIELD UINT32_MAX

bool hl_fail_as_damaged(hl_file *file, const char *cause)
{
    return hl_fail(file, HL_SYNTAX, 0,
                   "this spreadsheet workbook is damaged (%s); save it again, or save the sheet as "
                   "CSV",
                   cause);
}

/* A little-endian number; 0 if it lies outside the record. */
static uint64_t number_at(hl_chunk record, size_t offset, size_t size)
{
    uint64_t number = 0;
    for (size_t at = offset + size; offset + size <= record.length && at > offset; at--)
        number = number << 8 | (uint8_t)record.bytes[at - 1];
    return number;
}

/* Empty if the offset lies outside. */
static hl_chunk from(hl_chunk bytes, uint64_t offset)
{
    return hl_after(bytes, offset < bytes.length ? (size_t)offset : bytes.length);
}

bool hl_zip_open(hl_zip *zip, hl_file *file)
{
    hl_chunk archive = hl_text(file);
    *zip = (hl_zip){.file = file};
    for (size_t back = END_RECORD; back <= archive.length && back <= END_RECORD + LONGEST_COMMENT;
         back++) {
        size_t at = archive.length - back;
        if (!hl_starts_with(from(archive, at), "PK\5\6"))
            continue;
        uint64_t start = number_at(from(archive, at), 16, 4);
        hl_chunk locator = from(archive, at >= END_LOCATOR ? at - END_LOCATOR : archive.length);
        if (start == SEE_WIDE_FIELD && hl_starts_with(locator, "PK\6\7"))
            start = number_at(from(archive, number_at(locator, 8, 8)), WIDE_END_RECORD - 8, 8);
        zip->directory = from(archive, start);
        return true;
    }
    return hl_fail_as_damaged(file, "it is cut short, or no .xlsx file");
}

typedef struct {
    uint64_t size, packed_size, offset;
    uint32_t method, checksum;
} entry;

static entry read_entry(hl_chunk record, hl_chunk extras)
{
    entry found = {number_at(record, 24, 4), number_at(record, 20, 4), number_at(record, 42, 4),
                   (uint32_t)number_at(record, 10, 2), (uint32_t)number_at(record, 16, 4)};
    while (extras.length > 0 && number_at(extras, 0, 2) != WIDE_SIZES)
        extras = from(extras, 4 + number_at(extras, 2, 2));
    uint64_t *const fields[] = {&found.size, &found.packed_size, &found.offset};
    for (size_t i = 0, at = 4; i < 3; i++) {
        if (*fields[i] == SEE_WIDE_FIELD && at + 8 <= extras.length) {
            *fields[i] = number_at(extras, at, 8);
            at += 8;
        }
    }
    return found;
}

static bool is_named(hl_chunk path, const char *folder, hl_chunk name)
{
    size_t length = strlen(folder);
    bool same = path.length == length + name.length;
    for (size_t at = 0; same && at < path.length; at++)
        same = hl_lower(*(at < length ? folder + at : name.bytes + (at - length))) ==
               (path.bytes[at] == '\\' ? '/' : hl_lower(path.bytes[at]));
    return same;
}

static bool find_entry(const hl_zip *zip, const char *folder, hl_chunk name, entry *found)
{
    for (hl_chunk rest = zip->directory; hl_starts_with(rest, "PK\1\2");) {
        size_t name_length = (size_t)number_at(rest, 28, 2);
        size_t extras_length = (size_t)number_at(rest, 30, 2);
        if (is_named(hl_first(from(rest, ENTRY), name_length), folder, name)) {
            *found = read_entry(rest, hl_first(from(rest, ENTRY + name_length), extras_length));
            return true;
        }
        rest = from(rest, ENTRY + name_length + extras_length + number_at(rest, 32, 2));
    }
    return false;
}

static uint32_t crc32_of(hl_chunk bytes)
{
    uint32_t table[256], crc = UINT32_MAX;
    for (uint32_t byte = 0; byte < 256; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xedb88320u : 0);
    }
    for (size_t at = 0; at < bytes.length; at++)
        crc = crc >> 8 ^ table[(uint8_t)(crc ^ (uint8_t)bytes.bytes[at])];
    return ~crc;
}

static hl_outcome unpack(const hl_zip *zip, entry member, char *bytes)
{
    const hl_front_end *front_end = zip->file->front_end;
    hl_chunk local = from(hl_text(zip->file), member.offset);
    hl_chunk packed = from(local, LOCAL_HEADER + number_at(local, 26, 2) + number_at(local, 28, 2));
    if (!hl_starts_with(local, "PK\3\4") || member.packed_size > packed.length)
        return HL_INVALID;
    packed.length = (size_t)member.packed_size;
    if (member.method == DEFLATED)
        return front_end->inflate
                   ? front_end->inflate(front_end->context, packed, bytes, (size_t)member.size)
                   : HL_UNSUPPORTED;
    if (member.method != STORED || member.size != packed.length)
        return HL_INVALID;
    memcpy(bytes, packed.bytes, packed.length);
    return HL_DONE;
}

hl_zip_member hl_zip_unpack(hl_zip *zip, const char *folder, hl_chunk name)
{
    hl_file *file = zip->file;
    entry found;
    if (!hl_is_good(file) || !find_entry(zip, folder, name, &found))
        return (hl_zip_member){0};
    if (found.size > HL_MAX_UNPACKED_BYTES - zip->unpacked) {
        hl_fail(file, HL_LIMIT, 0,
                "the sheet and its strings unpack to more than the limit of %u MiB for a workbook; "
                "save the sheet as CSV",
                HL_MAX_UNPACKED_BYTES >> 20);
        return (hl_zip_member){0};
    }
    hl_zip_member member = {hl_keep(file, (size_t)found.size), (size_t)found.size};
    zip->unpacked += member.length;
    hl_outcome outcome = member.bytes ? unpack(zip, found, member.bytes) : HL_NO_MEMORY;
    if (outcome == HL_NO_MEMORY)
        hl_out_of_memory(file);
    else if (outcome == HL_UNSUPPORTED)
        hl_fail(file, HL_FOREIGN, 0,
                "unpacking a spreadsheet workbook needs zlib, which is not built in; save the "
                "sheet as CSV");
    else if (outcome != HL_DONE ||
             crc32_of((hl_chunk){member.bytes, member.length}) != found.checksum)
        hl_fail_as_damaged(file, "a part does not unpack");
    return hl_is_good(file) ? member : (hl_zip_member){0};
}
