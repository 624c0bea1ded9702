/* Reads an original text or a pattern as the fold stream would, but an item at a time, and tells
 * what that drops and where everything came from. It is for the few bytes of one occurrence. */
#ifndef HR_ITEMS_H
#define HR_ITEMS_H

#include "text/repeats.h"

typedef enum {
    HR_ITEM_CODE,    /* a folded character, or a barrier */
    HR_ITEM_REPEAT,  /* the last cluster once more */
    HR_ITEM_GAP,     /* an ignored character */
    HR_ITEM_END,     /* of the text */
    HR_ITEM_WAIT,    /* the end of a text that may go on */
    HR_ITEM_TOO_FAR, /* the limit has been passed */
} hr_item_kind;

typedef struct {
    hr_item_kind kind;
    uint32_t code;
    uint32_t length; /* in the folded text, so 0 unless it is a code */
    /* If this code completes a cluster that can repeat, the length of that; otherwise 0. */
    uint32_t cluster_length;
    bool is_first, is_last; /* of what the current character has folded to */
} hr_item;

typedef struct {
    const hr_folder *folder;
    uint32_t flags;
    const hr_original *text;
    uint64_t limit, max_ignored;

    hr_item item;
    uint64_t start, end; /* of the current character or group */
    uint64_t ignored;
    hr_last_kept last;
    hr_cluster cluster;
    uint32_t at, cluster_end, length; /* in `folded` */
    uint8_t folded[HR_MAX_FOLDED];
} hr_items;

/* Sets what is read, as for hr_fold_next. No character that starts past `limit` will be. */
HR_INLINE void hr_items_init(hr_items *items, const hr_folder *folder, uint32_t flags,
                             const hr_original *text, uint64_t limit, uint64_t max_ignored)
{
    items->folder = folder;
    items->flags = flags;
    items->text = text;
    items->limit = limit;
    items->max_ignored = max_ignored;
}

/* Each sets `item`, and returns its kind. */
hr_item_kind hr_first_item(hr_items *items, uint64_t offset);
hr_item_kind hr_next_item(hr_items *items);

#endif
