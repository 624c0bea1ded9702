#include "wildcard/motif_lookup.h"

enum { MARGIN = HR_MOST_INDEXED_DIFFERENCES, ENTRIES_A_LINE = 64 / sizeof(hr_entry) };

typedef struct {
    hr_lookup_memory *memory;
    hr_motif_check *check;
    int64_t start;
    size_t length;
    size_t count;           /* of the places that are listed for the index */
    const uint64_t *packed; /* from the block's start; MARGIN places before and after it too */
    const hr_motif_index *index;
    const hr_table *table;
    hayrake_status status;
} block;

/* ---- Comparing windows ----------------------------------------------------------------------- */

/* The lower bit of each base that differs. */
HR_INLINE uint64_t differing(uint64_t a, uint64_t b, uint64_t window)
{
    return ((a ^ b) | (a ^ b) >> 1) & window & 0x5555555555555555;
}

HR_INLINE bool within_mismatches(uint64_t bases, uint64_t text, uint64_t window, uint32_t most)
{
    uint64_t left = differing(bases, text, window);
    for (uint32_t i = 0; i < most; i++)
        left &= left - 1;
    return left == 0;
}

/* The furthest rows of motif_edits.c, from any start nearby, with all of a diagonal in one number.
 * Each edit clears a diagonal's differences as far as its own or a neighbour's first. */
HR_INLINE bool within_edits(uint64_t bases, const uint64_t *text, uint64_t window, uint32_t most)
{
    uint64_t left[2 * HR_MOST_INDEXED_DIFFERENCES + 1];
    uint32_t diagonals = 2 * most + 1;
    for (uint32_t i = 0; i < diagonals; i++)
        left[i] = differing(bases, (text - most)[i], window);
    for (uint32_t edit = 0; edit < most; edit++) {
        uint64_t by_insertion = 0;
        for (uint32_t i = 0; i < diagonals; i++) {
            uint64_t by_substitution = left[i] ^ (left[i] - 1);
            uint64_t by_deletion = i + 1 < diagonals ? left[i + 1] ^ (left[i + 1] - 1) : 0;
            left[i] &= ~(by_insertion | by_substitution | by_deletion);
            by_insertion = by_substitution >> 1;
        }
    }
    bool complete = false;
    for (uint32_t i = 0; i < diagonals; i++)
        complete |= left[i] == 0;
    return complete;
}

/* ---- The passes ------------------------------------------------------------------------------ */

static void pack_bases(block *self)
{
    const uint8_t *bases = self->check->view->bytes + self->start - MARGIN;
    uint64_t *packed = self->memory->packed;
    size_t count = MARGIN + self->length + MARGIN;
    uint64_t following = 0;
    for (size_t i = count + HR_LONGEST_WINDOW; i-- > count;)
        following = following * 4 + hr_packed_base(bases[i]);
    for (size_t i = count; i-- > 0;)
        packed[i] = following = following * 4 + hr_packed_base(bases[i]);
    self->packed = packed + MARGIN;
}

/* Lists the places where a window of the index can start: among short reads, half of all would take
 * in a line end. With edits, a window may hang over one by as many bases. */
static void list_places(block *self)
{
    const hr_motifs *motifs = self->check->motifs;
    const uint8_t *bases = self->check->view->bytes + self->start;
    ptrdiff_t overhang = motifs->edits ? (ptrdiff_t)motifs->differences : 0;
    ptrdiff_t inner = HR_MAX((ptrdiff_t)self->index->length - 2 * overhang, 0);
    const uint8_t *first = bases + overhang;
    ptrdiff_t end = (ptrdiff_t)self->length;
    size_t count = 0;
    for (ptrdiff_t place = 0; place < end;) {
        const uint8_t *border = memchr(first + place, HR_BORDER, (size_t)(end - place + inner));
        ptrdiff_t stop = border ? HR_MIN(border - first - inner + 1, end) : end;
        for (; place < stop; place++, count++) {
            self->memory->places[count] = (uint16_t)place;
            self->memory->windows[count] = self->packed[place];
        }
        place = border ? border - first + 1 : end;
    }
    self->count = count;
}

/* By listed place, numbers whose bits under the table's mask are the keys. `shifting` has a digit
 * for each group after the first, which gives its shift. */
static const uint64_t *make_keys(const block *self, uint32_t shifting)
{
    const hr_table *table = self->table;
    const uint16_t *places = self->memory->places;
    const uint64_t *earlier = self->memory->windows;
    const uint64_t *shifted = self->packed;
    for (uint32_t group = 1; group < table->group_count; group++, earlier = self->memory->keys) {
        uint32_t most = table->groups[group].most_shift;
        shifted += (ptrdiff_t)(shifting % (2 * most + 1)) - (ptrdiff_t)most;
        shifting /= 2 * most + 1;
        assert(shifted >= self->packed - MARGIN && shifted <= self->packed + MARGIN);
        uint64_t mask = table->groups[group].mask;
        for (size_t i = 0, count = self->count; i < count; i++)
            self->memory->keys[i] = (earlier[i] & ~mask) | (shifted[places[i]] & mask);
    }
    return earlier;
}

/* A bit for each of 64 keys that passes. Listing them here would give a store an address that waits
 * for the filter's load, and many CPUs then let no later load overtake it. */
HR_INLINE uint64_t test_keys(const uint64_t *keys, uint64_t mask, const uint64_t *filter,
                             uint32_t shift)
{
    uint64_t passing = 0;
#pragma GCC unroll 4
    for (size_t i = 64; i-- > 0;) {
        uint64_t hash = hr_hash_key(keys[i] & mask);
        uint64_t bits = filter[hash >> shift];
        passing =
            2 * passing + (bits >> hr_filter_bit(hash, 0) & bits >> hr_filter_bit(hash, 1) & 1);
    }
    return passing;
}

/* Lists the keys that pass the filter, with their buckets, and gives their number. */
static size_t filter_keys(const block *self, const uint64_t *keys)
{
    const hr_table *table = self->table;
    hr_lookup_memory *memory = self->memory;
    uint64_t passing[HR_LOOKUP_BLOCK / 64];
    for (size_t at = 0; at < self->count; at += 64)
        passing[at / 64] =
            test_keys(keys + at, table->mask, table->filter.at, self->index->filter_shift) &
            UINT64_MAX >> (64 - HR_MIN(self->count - at, 64));
    size_t count = 0;
    for (size_t at = 0; at < self->count; at += 64) {
        for (uint64_t left = passing[at / 64]; left; left &= left - 1) {
            size_t listed = at + (size_t)__builtin_ctzll(left);
            uint64_t bucket = hr_hash_key(keys[listed] & table->mask) >> self->index->bucket_shift;
            __builtin_prefetch(&table->buckets.at[bucket]);
            memory->passed[count] = (uint16_t)listed;
            memory->firsts[count++] = (uint32_t)bucket;
        }
    }
    return count;
}

static void fetch_buckets(const block *self, size_t count)
{
    hr_lookup_memory *memory = self->memory;
    const uint32_t *buckets = self->table->buckets.at;
    const hr_entry *entries = self->table->entries.at;
    for (size_t i = 0; i < count; i++) {
        const uint32_t *bucket = &buckets[memory->firsts[i]];
        memory->firsts[i] = bucket[0];
        memory->ends[i] = bucket[1];
        __builtin_prefetch(entries + bucket[0]);
        __builtin_prefetch(entries + bucket[1]);
        for (uint32_t at = bucket[0] + ENTRIES_A_LINE; at < bucket[1]; at += ENTRIES_A_LINE)
            __builtin_prefetch(entries + at);
    }
}

static void check_proposals(block *self)
{
    hr_lookup_memory *memory = self->memory;
    const hr_motifs *motifs = self->check->motifs;
    for (size_t i = 0; i < memory->proposal_count; i++)
        __builtin_prefetch(hr_motif_at(motifs, memory->proposals[i].motif).masks);
    for (size_t i = 0; i < memory->proposal_count && self->status == HAYRAKE_OK; i++) {
        uint32_t motif = memory->proposals[i].motif;
        int64_t window = self->start + memory->proposals[i].place;
        self->status = hr_check_motif(self->check, motif, window - motifs->window_starts.at[motif]);
    }
    memory->proposal_count = 0;
}

static void propose(block *self, uint32_t motif, size_t place)
{
    hr_lookup_memory *memory = self->memory;
    __builtin_prefetch(&self->check->motifs->starts.at[motif]);
    __builtin_prefetch(&self->check->motifs->window_starts.at[motif]);
    memory->proposals[memory->proposal_count].motif = motif;
    memory->proposals[memory->proposal_count++].place = (uint32_t)place;
    if (memory->proposal_count == HR_PROPOSALS)
        check_proposals(self);
}

/* A window with mismatches is met in each table that keeps none of them. The first proposes it. */
static bool is_in_earlier_table(const block *self, uint64_t bases, uint64_t text)
{
    for (const hr_table *table = self->index->tables.at; table < self->table; table++)
        if (((bases ^ text) & table->mask) == 0)
            return true;
    return false;
}

/* `edits` and, for the commonest cases, `most` are constants. */
HR_INLINE void compare_windows(block *self, const uint64_t *keys, size_t count, bool edits,
                               uint32_t most)
{
    const hr_lookup_memory *memory = self->memory;
    const hr_entry *entries = self->table->entries.at;
    uint64_t window = hr_bases_mask(self->index->length);
    uint64_t mask = self->table->mask;
    for (size_t i = 0; i < count; i++) {
        uint64_t key = keys[memory->passed[i]];
        size_t place = memory->places[memory->passed[i]];
        const uint64_t *text = &self->packed[place];
        const hr_entry *end = entries + memory->ends[i];
        for (const hr_entry *entry = entries + memory->firsts[i]; entry < end; entry++) {
            uint64_t bases = hr_load64(entry->bases);
            if (edits ? ((bases ^ key) & mask) == 0 && within_edits(bases, text, window, most)
                      : within_mismatches(bases, *text, window, most) &&
                            !is_in_earlier_table(self, bases, *text))
                propose(self, entry->motif, place);
        }
    }
}

static void look_up_keys(block *self, const uint64_t *keys)
{
    const hr_motifs *motifs = self->check->motifs;
    size_t count = filter_keys(self, keys);
    fetch_buckets(self, count);
    if (!motifs->edits)
        compare_windows(self, keys, count, false, motifs->differences);
    else if (motifs->differences == 1)
        compare_windows(self, keys, count, true, 1);
    else if (motifs->differences == 2)
        compare_windows(self, keys, count, true, 2);
    else
        compare_windows(self, keys, count, true, motifs->differences);
}

static void look_up_table(block *self)
{
    for (uint32_t i = 0; i < self->table->shiftings; i++)
        look_up_keys(self, make_keys(self, i));
}

hayrake_status hr_look_up_block(hr_lookup_memory *memory, hr_motif_check *check, int64_t start,
                                size_t count)
{
    assert(count <= HR_LOOKUP_BLOCK);
    block self = {memory, check, start, count, .status = HAYRAKE_OK};
    memory->proposal_count = 0;
    pack_bases(&self);
    for (size_t i = 0; i < check->motifs->indexes.count; i++) {
        self.index = &check->motifs->indexes.at[i];
        list_places(&self);
        for (size_t table = 0; table < self.index->tables.count; table++) {
            self.table = &self.index->tables.at[table];
            look_up_table(&self);
        }
    }
    check_proposals(&self);
    return self.status;
}
