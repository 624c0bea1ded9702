#include "text/items.h"

static hr_item_kind set_kind(hr_items *items, hr_item_kind kind)
{
    items->item = (hr_item){.kind = kind};
    return kind;
}

static hr_folded fold_next(hr_items *items)
{
    const hr_folder *folder = items->folder;
    const hr_original *text = items->text;
    const uint8_t *bytes = hr_original_at(text, items->end);
    bool lone_ascii = items->end + 1 < text->end && (bytes[0] | bytes[1]) < 0x80;
    if (!lone_ascii || items->flags != folder->flags || folder->ascii[*bytes] == HR_ASCII_OTHER)
        return hr_fold_next(folder, items->flags, text, items->end, items->folded);
    HR_COUNT_WORK(1);
    items->folded[0] = folder->ascii[*bytes];
    return (hr_folded){.original = 1, .length = 1, .fate = HR_KEPT};
}

/* Folds up to the next character that is kept, and then gives HR_ITEM_CODE; or gives what stops
 * it. */
static hr_item_kind refill(hr_items *items)
{
    for (;;) {
        if (items->end > items->limit)
            return HR_ITEM_TOO_FAR;
        if (items->end == items->text->end)
            return items->text->final ? HR_ITEM_END : HR_ITEM_WAIT;
        hr_folded folded = fold_next(items);
        if (folded.fate == HR_INCOMPLETE)
            return HR_ITEM_WAIT;
        items->start = items->end;
        items->end += folded.original;
        items->at = items->cluster_end = 0;
        items->length = folded.length;
        if (folded.fate == HR_KEPT) {
            items->ignored = 0;
            return HR_ITEM_CODE;
        }
        if (!hr_counts_as_ignored(folded.fate, items->ignored))
            continue;
        if (items->ignored++ != items->max_ignored)
            return HR_ITEM_GAP;
        items->folded[items->length++] = HR_BARRIER;
        return HR_ITEM_CODE;
    }
}

hr_item_kind hr_next_item(hr_items *items)
{
    if (items->at == items->length) {
        hr_item_kind kind = refill(items);
        if (kind != HR_ITEM_CODE)
            return set_kind(items, kind);
    }
    const uint8_t *bytes = items->folded + items->at;
    uint32_t left = items->length - items->at;
    hr_item item = {.kind = HR_ITEM_CODE, .is_first = items->at == 0};
    if (items->at == items->cluster_end) {
        items->cluster = hr_first_cluster(items->flags, bytes, left);
        items->cluster_end += items->cluster.length;
        if (hr_is_repeat(&items->last, items->cluster.identity, items->start)) {
            item.kind = HR_ITEM_REPEAT;
            items->at = items->cluster_end;
        }
    }
    if (item.kind == HR_ITEM_CODE) {
        hr_character character = hr_utf8_decode(bytes, left, false);
        item.code = character.code;
        item.length = character.length;
        items->at += character.length;
        if (items->at == items->cluster_end && items->cluster.identity != 0)
            item.cluster_length = items->cluster.length;
    }
    item.is_last = items->at == items->length;
    items->item = item;
    return item.kind;
}

hr_item_kind hr_first_item(hr_items *items, uint64_t offset)
{
    items->end = offset;
    items->ignored = items->at = items->length = 0;
    items->last = (hr_last_kept){0};
    return hr_next_item(items);
}
