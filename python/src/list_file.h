/* Python's front end to lists/: its keywords, with the help of hayrake/_files.py and _encodings.py.
 */
#ifndef LIST_FILE_H
#define LIST_FILE_H

#include "text.h"

#include "lists/lists.h"

typedef struct {
    hl_list list;
    char path[]; /* which the list points at */
} list_file;

/* A file as it was opened, and how to read it. */
typedef struct {
    PyObject *name;     /* a str */
    PyObject *bytes;    /* decompressed */
    PyObject *settings; /* holds the strings of `options` */
    hl_options options;
    string_kind kind;
} list_source;

/* Opens a path or a binary file, and takes the keywords for lists out of `keywords`. The source is
 * zeroed before, and may be closed at any time after that. */
bool list_source_open(list_source *self, PyObject *given, PyObject *keywords);
void list_source_close(list_source *self);

/* Reads the rows. A fault of the file is not yet raised: it is the list's error. */
list_file *list_file_read(const list_source *source);

/* NULL is allowed. It needs no GIL. */
void list_file_free(list_file *self);

/* Spells options in notices as Python does. */
extern const hl_front_end python_front_end;

#endif
