/* One character of one encoding at a time: for a system without iconv. */
#ifndef CLI_PLATFORM_CHARACTER_CODEC_H
#define CLI_PLATFORM_CHARACTER_CODEC_H

#include "platform/platform.h"

enum { CLI_CUT_SHORT = 0, CLI_NO_CHARACTER = -1, CLI_MOST_CHARACTER_BYTES = 4 };

typedef struct {
    /* Returns the length of the first character, CLI_CUT_SHORT or CLI_NO_CHARACTER. `length` is not
     * 0. */
    int (*decode)(unsigned variant, const uint8_t *bytes, size_t length, uint32_t *character);
    /* Returns how many bytes it wrote, or CLI_NO_CHARACTER. */
    int (*encode)(unsigned variant, uint32_t character, uint8_t bytes[CLI_MOST_CHARACTER_BYTES]);
    unsigned variant; /* the byte order, or the code page */
} cli_character_codec;

#ifdef HR_WINDOWS
/* `name` is iconv's. False if Windows has no such code page. */
bool cli_find_code_page(const char *name, cli_character_codec *codec);
#endif

#endif
