#include "workbook.h"

#include "require.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { PARTS = 5, MOST_OVERHEAD = 2048 };

static const char *const names[PARTS] = {"xl/a.xml", "xl/b.xml", "xl/c.xml", "xl/workbook.xml",
                                         "xl/_rels/workbook.xml.rels"};
static const char *const usual[PARTS] = {
    "", "", "", "<sheet name='A' r:id='a'/>",
    ("<Relationship Id='a' Target='a.xml'/><Relationship Type='/sharedStrings' Target='b.xml'/>"
     "<Relationship Type='/styles' Target='c.xml'/>")};

static void put_number(char *at, size_t number, size_t size)
{
    for (size_t i = 0; i < size; i++)
        at[i] = (char)(number >> 8 * i);
}

static uint32_t crc32_of(const char *bytes, size_t length)
{
    uint32_t crc = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * length; bit++)
        crc = crc >> 1 ^ ((crc ^ (uint32_t)(uint8_t)bytes[bit / 8] >> bit % 8) & 1) * 0xedb88320u;
    return ~crc;
}

char *make_workbook(const char *parts, size_t length, size_t *size)
{
    char *archive = checked_calloc(length + MOST_OVERHEAD, 1), *at = archive;
    char directory[MOST_OVERHEAD / 2] = "", *entry = directory;
    for (size_t i = 0, used = 0; i < PARTS; i++) {
        const char *part = used < length ? parts + used : usual[i];
        size_t part_length = used < length ? length - used : strlen(part);
        const char *feed = memchr(part, '\f', part_length);
        part_length = feed ? (size_t)(feed - part) : part_length;
        used += part_length + 1;

        size_t name_length = strlen(names[i]);
        memcpy(entry, "PK\1\2", 4);
        put_number(entry + 16, crc32_of(part, part_length), 4);
        put_number(entry + 20, part_length, 4);
        put_number(entry + 24, part_length, 4);
        put_number(entry + 28, name_length, 2);
        put_number(entry + 42, (size_t)(at - archive), 4);
        entry = (char *)memcpy(entry + 46, names[i], name_length) + name_length;
        memcpy(at, "PK\3\4", 4);
        at = (char *)memcpy(at + 30, part, part_length) + part_length;
    }
    char *end = (char *)memcpy(at, directory, (size_t)(entry - directory)) + (entry - directory);
    memcpy(end, "PK\5\6", 4);
    put_number(end + 16, (size_t)(at - archive), 4);
    *size = (size_t)(end + 22 - archive);
    return archive;
}
