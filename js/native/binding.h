/* This folder owns the C side of the JavaScript package: it takes strings in as UTF-16, calls the
 * library, and leaves results in buffers that src/ reads. src/wasm.ts declares what it exports. */
#ifndef BINDING_H
#define BINDING_H

#include <hayrake.h>

#define EXPORT(name) __attribute__((export_name(#name))) name
#define IMPORT(name) __attribute__((import_module("hayrake"), import_name(#name))) name

/* The details of the last failure, which JavaScript turns into an exception. */
extern hayrake_error last_error;

/* Passes on the status of a call that takes no hayrake_error, and describes it if it failed. The
 * callbacks here stop the library only when they cannot grow a buffer. */
hayrake_status described(hayrake_status status);

/* JavaScript reads the first two fields. All zero is empty. */
typedef struct {
    uint8_t *bytes;
    size_t length, capacity;
} buffer;

/* Returns room for `length` more bytes, which the caller then adds to the buffer's length; or NULL
 * if there is no memory. */
void *buffer_reserve(buffer *self, size_t length);
bool buffer_append(buffer *self, const void *bytes, size_t length);

/* Empties the buffer, and keeps its memory only if that is little. */
void buffer_clear(buffer *self);
void buffer_free(buffer *self);

/* A hayrake_on_bytes whose context is a buffer. */
int buffer_write(const void *bytes, size_t length, void *self);

/* What a call that is no search gives back. */
extern buffer result;

#endif
