/* Errors and warnings about a file, in the words of its front end.
 *
 * A message is a format of printf that may mention options, in braces. They are spelled out before
 * the arguments go in, so braces in a list's own text stay as they are.
 *
 *     written                     for the command            for Python
 *     {column}                    --column                   column
 *     {comments!}                 --comments                 comments=True
 *     {header=%u}                 --header 2                 header=2
 *     {format:csv}                --list-format csv          format="csv"
 *     {split'%s}                  --split '|'                split="|"
 *     {column=1}{+}{comments!}    --column 1 --comments      column=1, comments=True */
#ifndef HL_NOTICE_H
#define HL_NOTICE_H

#include "lists.h"

#define HL_PRINTF(index) __attribute__((format(printf, index, (index) + 1)))

/* The first error counts. Returns false. */
HL_PRINTF(4) bool hl_fail(hl_file *file, hl_code code, size_t line, const char *format, ...);
HL_PRINTF(4) void hl_warn(hl_file *file, hl_code code, size_t line, const char *format, ...);

/* Writes part of a message, to be passed to one of those as "%s". */
HL_PRINTF(2) hl_notice hl_phrase(const hl_file *file, const char *format, ...);

bool hl_out_of_memory(hl_file *file);

static inline bool hl_is_good(const hl_file *file)
{
    return file->error.code == HL_NONE;
}

#endif
