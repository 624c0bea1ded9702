#include "input/encoding/converter.h"

#ifdef CLI_HAS_ICONV

#include <errno.h>
#include <iconv.h>

const char cli_converter_advice[] = "`iconv -l` lists those that there are";

cli_converter *cli_converter_new(const char *to, const char *from)
{
    iconv_t converter = iconv_open(to, from);
    return (intptr_t)converter == -1 ? NULL : (cli_converter *)converter;
}

void cli_converter_free(cli_converter *converter)
{
    if (converter)
        iconv_close((iconv_t)converter);
}

cli_conversion cli_convert(cli_converter *converter, hl_chunk *source, char **to, char *end)
{
    char *from = (char *)source->bytes;
    size_t room = (size_t)(end - *to);
    size_t approximated = iconv((iconv_t)converter, &from, &source->length, to, &room);
    source->bytes = from;
    if (approximated == 0)
        return CLI_CONVERTED;
    return approximated == (size_t)-1 && errno == EINVAL ? CLI_INCOMPLETE : CLI_INVALID;
}

void cli_converter_flush(cli_converter *converter, char **to, char *end)
{
    size_t room = (size_t)(end - *to);
    iconv((iconv_t)converter, NULL, NULL, to, &room);
}

#endif
