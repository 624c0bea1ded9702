/* The layouts are those of Microsoft's "PE Format" and of the System V ABI. */
#include "commands/scan/program.h"

#include "base/memory.h"
#include "commands/scan/numbers.h"

#include <stdlib.h>

/* The rows of a table that the content holds whole. */
typedef struct {
    char *bytes;
    size_t rows;
} table;

/* Both formats count rows in 16 bits, which bounds the memory. */
static table read_table(scan_content *content, uint64_t start, uint64_t rows, size_t row_size)
{
    size_t size = (size_t)rows * row_size;
    char *bytes = cli_resize(NULL, size + 1, 1);
    return (table){bytes, scan_content_read_at(content, start, bytes, size) / row_size};
}

static void add_section(scan_program *program, uint64_t start, uint64_t length)
{
    size_t count = program->places.section_count++;
    program->sections =
        cli_grow(program->sections, &program->capacity, count + 1, sizeof *program->sections);
    program->sections[count] = (hayrake_section){start, length};
    program->places.sections = program->sections;
}

/* ---- PE -------------------------------------------------------------------------------------- */

enum { PE_POINTER = 0x3c }; /* in the DOS header */

/* From the signature "PE\0\0" on. These are the same for 32 and 64 bits. */
enum {
    PE_SECTION_COUNT = 6,
    PE_OPTIONAL_SIZE = 20,
    PE_OPTIONAL = 24,
    PE_ENTRY = 40,
    PE_MEMORY_ALIGNMENT = 56,
    PE_FILE_ALIGNMENT = 60,
    PE_HEADERS_SIZE = 84,
    PE_KNOWN = 88
};

enum { PE_ROW_ADDRESS = 12, PE_ROW_LENGTH = 16, PE_ROW_START = 20, PE_ROW = 40 };

enum { PE_SECTOR = 512 };

static uint64_t round_down(uint64_t number, uint64_t unit)
{
    return unit ? number / unit * unit : number;
}

static uint64_t round_up(uint64_t number, uint64_t unit)
{
    return unit ? round_down(number + unit - 1, unit) : number;
}

static uint64_t pe_field(table sections, size_t row, size_t field)
{
    return scan_little_endian(sections.bytes + row * PE_ROW + field, 4);
}

/* Packers state a larger alignment than their sections have, and Windows goes by sectors. */
static uint64_t true_file_alignment(table sections, uint64_t stated)
{
    for (size_t i = 0; i < sections.rows && stated > 0; i++) {
        uint64_t start = pe_field(sections, i, PE_ROW_START);
        if (pe_field(sections, i, PE_ROW_LENGTH) > 0 && start % stated && start % PE_SECTOR == 0)
            return PE_SECTOR;
    }
    return stated;
}

/* Sections are rounded as the loader rounds them, and cut where the file ends. */
static void read_pe(scan_program *program, scan_content *content)
{
    char header[PE_KNOWN];
    if (scan_content_read_at(content, PE_POINTER, header, 4) < 4)
        return;
    uint64_t at = scan_little_endian(header, 4);
    if (scan_content_read_at(content, at, header, PE_KNOWN) < PE_KNOWN ||
        memcmp(header, "PE\0\0", 4) != 0)
        return;
    at += PE_OPTIONAL + scan_little_endian(header + PE_OPTIONAL_SIZE, 2);
    table rows = read_table(content, at, scan_little_endian(header + PE_SECTION_COUNT, 2), PE_ROW);
    uint64_t page = scan_little_endian(header + PE_MEMORY_ALIGNMENT, 4);
    uint64_t block = true_file_alignment(rows, scan_little_endian(header + PE_FILE_ALIGNMENT, 4));
    uint64_t entry = scan_little_endian(header + PE_ENTRY, 4);
    uint64_t size = scan_content_size(content);
    for (size_t i = 0; i < rows.rows; i++) {
        uint64_t start = round_down(pe_field(rows, i, PE_ROW_START), block);
        uint64_t length = round_up(pe_field(rows, i, PE_ROW_LENGTH), block);
        uint64_t address = round_down(pe_field(rows, i, PE_ROW_ADDRESS), page);
        if (length > 0 && start >= size)
            continue;
        length = length > 0 && length > size - start ? size - start : length;
        add_section(program, start, length);
        if (entry >= address && entry - address < length)
            program->places.entry_point = start + (entry - address);
    }
    if (entry < round_up(scan_little_endian(header + PE_HEADERS_SIZE, 4), page))
        program->places.entry_point = entry;
    free(rows.bytes);
}

/* ---- ELF ------------------------------------------------------------------------------------- */

enum { ELF_CLASS = 4, ELF_BYTE_ORDER = 5, ELF_ENTRY = 24, ELF_LONGEST_HEADER = 64 };

/* Where the fields lie, for one size of address. */
typedef struct {
    size_t width;
    size_t segments, sections, segment_count, section_count;
    size_t segment_row, segment_start, segment_address, segment_length;
    size_t section_row, section_start, section_length;
} elf_layout;

static const elf_layout ELF32 = {4, 28, 32, 44, 48, 32, 4, 8, 20, 40, 16, 20};
static const elf_layout ELF64 = {8, 32, 40, 56, 60, 56, 8, 16, 40, 64, 24, 32};

typedef struct {
    char header[ELF_LONGEST_HEADER];
    const elf_layout *layout;
    bool big_endian;
} elf_file;

static uint64_t elf_address(const elf_file *elf, const char *at)
{
    return scan_number_at(at, elf->layout->width, elf->big_endian);
}

static table read_elf_table(const elf_file *elf, scan_content *content, size_t start_field,
                            size_t count_field, size_t row_size)
{
    return read_table(content, elf_address(elf, elf->header + start_field),
                      scan_number_at(elf->header + count_field, 2, elf->big_endian), row_size);
}

static uint64_t find_elf_entry(const elf_file *elf, scan_content *content)
{
    const elf_layout *at = elf->layout;
    table rows = read_elf_table(elf, content, at->segments, at->segment_count, at->segment_row);
    uint64_t entry = elf_address(elf, elf->header + ELF_ENTRY);
    uint64_t found = HAYRAKE_NO_ENTRY_POINT;
    for (size_t i = 0; i < rows.rows && found == HAYRAKE_NO_ENTRY_POINT; i++) {
        const char *row = rows.bytes + i * at->segment_row;
        uint64_t address = elf_address(elf, row + at->segment_address);
        if (entry >= address && entry - address < elf_address(elf, row + at->segment_length))
            found = elf_address(elf, row + at->segment_start) + (entry - address);
    }
    free(rows.bytes);
    return found;
}

/* The first section is the null one, as in the file. */
static void read_elf(scan_program *program, scan_content *content)
{
    elf_file elf = {0};
    (void)scan_content_read_at(content, 0, elf.header, sizeof elf.header);
    const elf_layout *at = elf.layout = elf.header[ELF_CLASS] == 2 ? &ELF64 : &ELF32;
    elf.big_endian = elf.header[ELF_BYTE_ORDER] == 2;
    program->places.entry_point = find_elf_entry(&elf, content);
    table rows = read_elf_table(&elf, content, at->sections, at->section_count, at->section_row);
    for (size_t i = 0; i < rows.rows; i++) {
        const char *row = rows.bytes + i * at->section_row;
        add_section(program, elf_address(&elf, row + at->section_start),
                    elf_address(&elf, row + at->section_length));
    }
    free(rows.bytes);
}

void scan_read_program(scan_program *program, scan_content *content, scan_target target)
{
    program->places = (hayrake_program){.entry_point = HAYRAKE_NO_ENTRY_POINT};
    if (target == SCAN_TARGET_PE)
        read_pe(program, content);
    else
        read_elf(program, content);
}
