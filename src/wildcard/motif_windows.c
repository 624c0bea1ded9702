#include "wildcard/motif_windows.h"

enum {
    MOST_SPELLINGS = 8, /* longer windows against more entries */
    LOOKED_AT = 256,    /* bases at the start of a motif */
    /* A smaller set may as well be checked whole wherever its flanks occur. */
    SAMPLE = 2048,
    COMMON_IN = SAMPLE / 50, /* so many motifs of the sample; the longest have 8 by chance */
    ROW = 8,
    ROWS_OF_FLANK = 5, /* one after another; a single common row turns up anywhere by chance */
    /* A common row may take in the first bases that vary, so its ends are not counted. */
    ROW_END = 2
};

static const uint64_t ONES = 0x0101010101010101;

static bool is_degenerate(hr_motif motif)
{
    uint64_t any = 0;
    for (uint32_t at = 0; at < motif.length; at += 8) {
        uint64_t classes = hr_load64(motif.masks + at) & HR_ANY_BASE * ONES;
        any |= classes & ((classes | 16 * ONES) - ONES) & hr_byte_mask(motif.length - at);
    }
    return any != 0;
}

/* hr_packed_base for eight of them. */
static uint16_t pack_row(const uint8_t *masks)
{
    uint64_t bases = hr_load64(masks);
    bases = ((bases >> 1 & 7 * ONES) - (bases >> 3 & ONES)) & 3 * ONES;
    bases = (bases | bases >> 6) & 0x000f000f000f000f;
    bases = (bases | bases >> 12) & 0x000000ff000000ff;
    return (uint16_t)(bases | bases >> 24);
}

bool hr_find_common_bases(const hr_motifs *motifs, size_t count, hr_bytes *common,
                          const hayrake_allocator *allocator)
{
    if (count < SAMPLE)
        return true;
    if (!HR_NEW_ZEROED(allocator, common, (size_t)1 << 2 * ROW))
        return false;
    bool any = false;
    for (uint64_t i = 0; i < SAMPLE; i++) {
        /* Strands may alternate, so even and odd ids are both taken. */
        hr_motif motif = hr_motif_at(motifs, (uint32_t)(i / 2 * (count / (SAMPLE / 2)) + i % 2));
        for (uint32_t at = 0; at + ROW <= HR_MIN(motif.length, LOOKED_AT); at++) {
            uint8_t *seen = &common->at[pack_row(motif.masks + at)];
            *seen = (uint8_t)HR_MIN(*seen + 1, COMMON_IN);
            any |= *seen == COMMON_IN;
        }
    }
    for (size_t i = 0; i < common->count; i++)
        common->at[i] = common->at[i] == COMMON_IN;
    if (!any)
        hr_free_array(allocator, common);
    return true;
}

/* Sets `shared` for the bases of common rows. False if there is none. */
static bool mark_common(hr_motif motif, const hr_bytes *common, bool *shared)
{
    bool any = false;
    memset(shared, 0, motif.length);
    for (uint32_t at = 0, rows = 0; at + ROW <= motif.length; at++) {
        rows = common->at[pack_row(motif.masks + at)] ? rows + 1 : 0;
        if (rows >= ROWS_OF_FLANK) {
            uint32_t first = at + 1 - ROWS_OF_FLANK + ROW_END;
            memset(shared + first, true, at + ROW - ROW_END - first);
            any = true;
        }
    }
    return any;
}

/* `shared` may be NULL. */
static hr_motif_window longest_window(hr_motif motif, const bool *shared)
{
    hr_motif_window best = {0};
    uint32_t spellings = 1;
    for (uint32_t start = 0, end = 0; end < motif.length && best.length < HR_LONGEST_WINDOW;
         end++) {
        if (shared && shared[end]) {
            start = end + 1;
            spellings = 1;
            continue;
        }
        spellings *= hr_class_size(motif.masks[end]);
        while (spellings > MOST_SPELLINGS)
            spellings /= hr_class_size(motif.masks[start++]);
        if (end + 1 - start > best.length)
            best = (hr_motif_window){start, end + 1 - start, spellings, shared != NULL};
    }
    return best;
}

hr_motif_window hr_choose_window(hr_motif motif, const hr_bytes *common)
{
    motif.length = HR_MIN(motif.length, LOOKED_AT);
    bool shared[LOOKED_AT];
    if (common->count > 0 && mark_common(motif, common, shared)) {
        hr_motif_window window = longest_window(motif, shared);
        if (window.length >= ROW)
            return window;
    }
    hr_motif first = {motif.masks, HR_MIN(motif.length, HR_LONGEST_WINDOW)};
    return is_degenerate(first) ? longest_window(motif, NULL)
                                : (hr_motif_window){.length = first.length, .spellings = 1};
}

static hr_entry *spell(hr_entry *entries, uint32_t id, hr_motif window, uint32_t at, uint64_t bases)
{
    for (; at < window.length; at++) {
        unsigned left = window.masks[at] & HR_ANY_BASE;
        for (; left & (left - 1); left &= left - 1)
            entries =
                spell(entries, id, window, at + 1, bases | (uint64_t)__builtin_ctz(left) << 2 * at);
        bases |= (uint64_t)__builtin_ctz(left) << 2 * at;
    }
    memcpy(entries->bases, &bases, sizeof bases);
    entries->motif = id;
    return entries + 1;
}

hr_entry *hr_spell_window(hr_entry *entries, uint32_t id, hr_motif window)
{
    if (is_degenerate(window))
        return spell(entries, id, window, 0, 0);
    uint64_t bases = 0;
    for (uint32_t at = 0; at < window.length; at += ROW)
        bases |= (uint64_t)pack_row(window.masks + at) << 2 * at;
    return spell(entries, id, window, window.length, bases & hr_bases_mask(window.length));
}
