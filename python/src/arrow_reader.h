/* Reads an Arrow column of strings, in any of its layouts, as batches for the library. */
#ifndef ARROW_READER_H
#define ARROW_READER_H

#include "buffer.h"
#include "gil.h"
#include "text.h"

#include "arrow.h"

typedef enum { LAYOUT_OFFSETS32, LAYOUT_OFFSETS64, LAYOUT_VIEWS, LAYOUT_NULLS } arrow_layout;

/* More saves calls into the library; less keeps what is noted for each row in the cache. */
enum { BATCH_ROWS = 1 << 15 };

typedef struct {
    hayrake_batch batch;    /* the current rows; a null one may hold any bytes */
    bool valid[BATCH_ROWS]; /* which of them are not null */
    string_kind kind;

    arrow_layout layout;
    arrow_schema schema;
    arrow_stream stream;
    arrow_array chunk;
    int64_t next_row;                        /* of the chunk */
    buffer gathered_bytes, gathered_offsets; /* of rows that do not lie end to end */
} arrow_reader;

/* The reader is zeroed before it is opened, and may be closed at any time after that. */
bool arrow_reader_open(arrow_reader *self, PyObject *column, string_kind kind);
void arrow_reader_close(arrow_reader *self);

/* Moves on to rows of about `bytes` together, or to none at the end. It takes the GIL to raise. */
bool arrow_reader_next(arrow_reader *self, size_t bytes, gil *lock);

static inline size_t row_start(const hayrake_batch *batch, size_t row)
{
    return (size_t)(batch->offsets32 ? batch->offsets32[row] : batch->offsets64[row]);
}

#endif
