/* What driver.c needs from an engine. Each engine is linked with it into a program of its own. */
#ifndef ENGINE_H
#define ENGINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *const *patterns;
    const size_t *lengths;
    size_t pattern_count;
    const char *text;
    size_t text_length;
    const int64_t *line_starts; /* line_count + 1 of them; a line includes its line feed */
    size_t line_count;
} workload;

typedef struct {
    uint64_t matches;
    uint64_t checksum;
} tally;

/* One multiplication and no dependence on order, so that it costs every engine the same.
 * rust/src/lib.rs has its twin. */
static inline void tally_match(tally *sum, uint64_t end, uint32_t pattern)
{
    sum->matches++;
    sum->checksum += (end + 0x9E3779B97F4A7C15u) * (pattern + 0xC2B2AE3D27D4EB4Fu);
}

/* From the driver. */
bool has_option(const char *name);
size_t option_number(const char *name, size_t otherwise); /* given as NAME=NUMBER */
double now(void);
_Noreturn void give_up(const char *reason);

/* The job `flows` deals the text's whole chunks in turn to so many streams, in so many passes over
 * it, and then ends them. */
enum { MANY_FLOWS = 100000 };

static inline size_t flow_count(void)
{
    return option_number("flows", 0);
}

static inline size_t pass_count(void)
{
    return option_number("passes", 1);
}

static inline size_t chunk_size(void)
{
    return option_number("chunk", 64);
}

/* From the engine, which holds one matcher at a time. Only building and searching are timed. */
void engine_prepare(const workload *work);
void engine_build(const workload *work);
size_t engine_memory(void);
void engine_free(void);

/* Searches each piece text[starts[i], starts[i + 1]) with a call of its own. */
tally engine_search(const char *text, const int64_t *starts, size_t pieces);

/* A job that only this engine has; false if there is none of that name. */
bool engine_job(const char *name, const workload *work, tally *result);

#endif
