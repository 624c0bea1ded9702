/* This folder owns the command's calls to the system, as src/platform/ owns the library's. It adds
 * to the files, threads and clock of that layer, which the command reaches through this header
 * alone, and depends on nothing else in cli/. A port implements its headers in one subfolder.
 *
 * This header has the process. */
#ifndef CLI_PLATFORM_H
#define CLI_PLATFORM_H

#include "../../src/platform/atomic_file.h"
#include "../../src/platform/thread.h"

/* The descriptors of the standard streams. */
enum { CLI_STDIN, CLI_STDOUT, CLI_STDERR };

/* Readies the standard streams, and returns the arguments after the program's name, up to a NULL.
 * On Windows they are UTF-8. Returns NULL if the process cannot go on. */
const char **cli_start_process(int count, char **arguments);

/* Ends the process quietly, as every filter does whose reader has gone. */
_Noreturn void cli_end_on_broken_pipe(void);

/* Has `clean_up` called if the user or the system ends the process. It may be a signal handler. */
void cli_on_interrupt(void (*clean_up)(void));

/* Those that this process may use; at least 1. */
unsigned cli_count_cores(void);

/* What `ulimit -v` allows, in bytes; UINT64_MAX if there is no limit. */
uint64_t cli_memory_limit(void);

/* Makes all threads allocate from one heap, which is slower and saves address space. */
void cli_share_one_heap(void);

/* Has the C library take UTF-8 for this thread's encoding, where it can, or go back to bytes.
 * libarchive gives the names of members in that encoding, and none that it cannot hold. */
void cli_use_utf8_locale(bool utf8);

/* Makes UTC the local time; call it before any thread starts. libarchive converts the time of every
 * member of a zip, and without a zone in the environment glibc examines a file for each. */
void cli_ignore_time_zone(void);

void cli_sleep(unsigned milliseconds);

/* Runs a program from the PATH, without a shell, from one open file to another, and waits for it.
 * `arguments` ends with NULL; none is empty or holds a blank or a quote. */
hr_errno cli_run_program(const char *const *arguments, int input, int output, bool *succeeded);

#endif
