/* A *content* is the bytes of a file, of a member, or of either when it is decompressed. They come
 * from a supply, once and in order. A content that is *kept* can also be read at any offset: it is
 * a file, or lies in memory or, past that, in a temporary file that has no name. */
#ifndef CLI_SCAN_CONTENT_H
#define CLI_SCAN_CONTENT_H

#include "input/source.h"

typedef struct {
    cli_pull *pull;
    void *context;
    int file;      /* that `pull` reads from its start, or -1 */
    uint64_t size; /* of that file */
} scan_supply;

typedef void scan_watcher(void *context, hl_chunk chunk);

enum { SCAN_TAIL_BYTES = 1024 };

/* Starts as zero but for `spare_memory`, and serves one content after another. */
typedef struct {
    size_t *spare_memory; /* what contents may still take to be kept; they share it */
    char *error;          /* why it could not be kept or read again, or NULL */

    scan_supply supply;
    uint64_t pulled;
    bool ended;
    char *held; /* the first bytes */
    size_t held_length, held_capacity;
    int temporary; /* has all that was pulled, or is -1 */

    scan_watcher *watcher;
    void *watcher_context;
    uint64_t position; /* where the last chunk ends */
    char *chunk;
    hl_chunk unread;            /* of the last chunk */
    char tail[SCAN_TAIL_BYTES]; /* the last bytes before `position` */
    size_t tail_length;
} scan_content;

void scan_content_open(scan_content *content, scan_supply supply);
void scan_content_close(scan_content *content);
void scan_content_free(scan_content *content);

/* At least its first 64 KiB, or all of it. They last until it is kept. */
hl_chunk scan_content_head(const scan_content *content);

/* As far as it is known yet. */
uint64_t scan_content_size(const scan_content *content);

/* Before anything past the head is read. It can then be drained, but not pulled from. */
void scan_content_keep(scan_content *content);
bool scan_content_is_kept(const scan_content *content);

/* Gives fewer than `length` bytes only where the content ends, or is not kept. */
size_t scan_content_read_at(scan_content *content, uint64_t offset, void *buffer, size_t length);

/* Before anything past the head is read: the watcher gets the head now, and each later chunk as it
 * is read in order. */
void scan_content_watch(scan_content *content, scan_watcher *watcher, void *context);

/* The next bytes, which last until the next call; none at the end. */
hl_chunk scan_content_next(scan_content *content);

/* The same as a cli_pull, whose context is the content. */
size_t scan_content_pull(void *context, char *buffer, size_t capacity);

/* Reads the rest, for the watcher alone. */
void scan_content_drain(scan_content *content);

#endif
