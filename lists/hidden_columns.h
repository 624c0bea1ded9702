/* Tells a list whose columns something other than a TAB parts. */
#ifndef HL_HIDDEN_COLUMNS_H
#define HL_HIDDEN_COLUMNS_H

#include "rows.h"

enum { HL_SAMPLE_ROWS = 256 }; /* spread over the list; more are slower and hardly surer */
enum { HL_TELLING_ROWS = 3 };  /* fewer rows of one shape may have it by chance */

typedef struct {
    hl_list *list;
    hl_notice comment_option;    /* to be added to advice if comments were read as rows; or empty */
    size_t count;                /* at least 1 */
    hl_row rows[HL_SAMPLE_ROWS]; /* other than those */
} hl_sample;

/* Each returns whether it has warned. */
bool hl_warn_of_hosts(const hl_sample *self);
bool hl_warn_of_dictionary(const hl_sample *self);
bool hl_warn_of_separator(const hl_sample *self);

#endif
