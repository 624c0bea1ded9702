/* Reads JSON (RFC 8259) a value at a time, building no tree. Comments in the manner of C are
 * passed over, and lines that the options call comments. After an error each call gives nothing,
 * so loops end by themselves. The text is valid UTF-8. */
#ifndef HL_JSON_SYNTAX_H
#define HL_JSON_SYNTAX_H

#include "file.h"

typedef enum {
    HL_JSON_END, /* of the text, or an error */
    HL_JSON_NULL,
    HL_JSON_TRUTH,
    HL_JSON_TEXT, /* a string or a number */
    HL_JSON_ARRAY,
    HL_JSON_OBJECT
} hl_json_kind;

/* A copy goes on from the same place by itself. */
typedef struct {
    hl_file *file;
    const hl_options *options;
    hl_chunk rest;
    uint32_t line;
    size_t comments; /* lines skipped by the options */
} hl_json;

/* The kind of the next value. `line` is then where it starts. */
hl_json_kind hl_json_peek(hl_json *json);

/* Takes the next value and gives its text, which lasts as long as the file's; NULL bytes for null,
 * an array or an object. */
hl_chunk hl_json_take(hl_json *json);

/* Goes through the array or object that is next. The caller takes each value:
 *
 *     for (hl_json_items items = hl_json_enter(json); hl_json_next(json, &items);)
 *         use(items.key, hl_json_take(json)); */
typedef struct {
    char closer;
    size_t count; /* so far, with the current one */
    hl_chunk key;
} hl_json_items;

hl_json_items hl_json_enter(hl_json *json);
bool hl_json_next(hl_json *json, hl_json_items *items);

/* Fails for a fault of syntax at the current place. */
bool hl_json_fail(hl_json *json, const char *cause);

#endif
