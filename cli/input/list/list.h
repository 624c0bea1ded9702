/* The command's side of lists/: it opens the files, lends its decoders, spells the options as flags
 * and prints the notices. Files that are not lists of patterns (maps, signatures, motifs in FASTA)
 * are read by lines:
 *
 *     hl_file file;
 *     if (cli_list_file_read(&file, path) && hl_decode(&file, encoding))
 *         for (hl_lines lines = hl_lines_of(hl_text(&file)); hl_next_line(&lines);)
 *             use(hl_trim(lines.line), lines.number);
 *     bool good = cli_list_file_report(&file);
 *     hl_file_free(&file);
 */
#ifndef CLI_LIST_H
#define CLI_LIST_H

#include "lists/convert.h"
#include "lists/lines.h"
#include "lists/rows.h"
#include "lists/utf8.h"
#include "output/output.h"

/* A file without bytes. `path` must outlive it. */
hl_file cli_list_file_new(const char *path);

/* Takes in the bytes, decompressed. The file must be freed whatever the result. */
bool cli_list_file_read(hl_file *file, const char *path);

/* Prints the error and returns false, or else prints the warnings and forgets them. */
bool cli_list_file_report(hl_file *file);

/* The same, but an error ends the process. */
void cli_list_file_require(hl_file *file);

/* As hl_read_side_list, from a file; it prints the warnings, and an error ends the process. */
void cli_list_read_side(hl_list *list, const char *path, const hl_options *options);

/* As in lists/rows.h, but the process ends on an error. */
void cli_list_add(hl_list *list, const hl_row *row);
void cli_list_add_all(hl_list *list, const hl_list *other);
bool *cli_list_repeats(const hl_list *list, unsigned by);

#endif
