/* Characters in bytes that may or may not be UTF-8. The command shares these with the reader of
 * lists. */
#ifndef CLI_UTF8_H
#define CLI_UTF8_H

#include "base/chunk.h"
#include "lists/utf8.h"

#define cli_is_digit hl_is_digit
#define cli_is_letter hl_is_letter
#define cli_continues_character hl_continues_character
#define cli_character_length hl_character_length
#define cli_first_character hl_first_character
#define cli_ascii_length hl_ascii_length
#define cli_utf8_length hl_utf8_length

#endif
