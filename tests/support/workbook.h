/* Makes .xlsx files for the reader of lists. */
#ifndef TESTS_SUPPORT_WORKBOOK_H
#define TESTS_SUPPORT_WORKBOOK_H

#include <stddef.h>

/* Packs `parts` in a ZIP archive, without compression. They are parted by form feeds: the sheet,
 * the shared strings, the styles, the workbook and its relationships. Those that are missing get
 * their usual content. The caller frees the result. */
char *make_workbook(const char *parts, size_t length, size_t *size);

#endif
