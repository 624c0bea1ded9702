/* Writes bytes from users' files so that they stay text. */
#ifndef CLI_ESCAPE_H
#define CLI_ESCAPE_H

#include "output/output.h"

/* A TAB-separated field: \t, \n, \r and \\, and \xNN for other controls and invalid UTF-8. */
void cli_put_tsv(cli_output *out, const char *bytes, size_t length);

/* For people: as cli_put_tsv, but a backslash stays single. */
void cli_put_visible(cli_output *out, const char *bytes, size_t length);

/* A line of a file, for a terminal: as cli_put_visible, but a TAB stays as it is. */
void cli_put_visible_line(cli_output *out, const char *bytes, size_t length);

/* A JSON string with its quotes. Invalid UTF-8 becomes U+FFFD, and the result is then false. */
bool cli_put_json(cli_output *out, const char *bytes, size_t length);

/* "KEY":"STRING", followed by ,"KEY_hex":"..." with the exact bytes if they are not UTF-8. */
void cli_put_json_field(cli_output *out, const char *key, const char *bytes, size_t length);

/* The length of the UTF-8 character at `bytes`, or 0 if none starts there. `length` is not 0. */
size_t cli_character_length(const char *bytes, size_t length);

#endif
