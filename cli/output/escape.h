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

/* Two digits for each byte. */
void cli_put_hex(cli_output *out, const char *bytes, size_t length);

/* "KEY":"STRING". A byte that is not UTF-8 becomes U+FFFD, and ,"KEY_hex":"..." then follows with
 * the exact bytes. */
void cli_put_json_field(cli_output *out, const char *key, const char *bytes, size_t length);

/* One more field of a record, with the TAB or the comma and key before it. */
void cli_put_field(cli_output *out, const char *key, const char *bytes, size_t length, bool json);

#endif
