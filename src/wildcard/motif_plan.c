#include "wildcard/motif_plan.h"

#include "wildcard/motif_pieces.h"
#include "wildcard/motif_windows.h"

enum {
    MOST_ENTRIES = 64 << 20, /* in an index with more segments than it must have: time for memory */
    CACHED_ENTRIES = 1 << 19 /* up to here, an index's filters stay in the second cache */
};

/* The model, in nanoseconds, roughly as measured on a server with a slow memory. Building is spread
 * over a typical text. */
static const double TEXT_BASES = 1e8;
static const double BUILD_PIECE = 1000, BUILD_ENTRY = 40;
static const double SCAN_FOR_PIECES = 0.3; /* a base, where they are rare */
static const double PACK_BASE = 1;
static const double TEST_KEY = 1, TEST_UNCACHED_KEY = 3;
static const double FALSE_PASSES = 0.03;     /* of the keys tested */
static const double CHANCE_OF_FLANK = 0.005; /* at a base: about once in each read */
static const double FETCH_BUCKET = 15;
static const double COMPARE_WINDOW = 2, COMPARE_DIAGONAL = 0.5;
static const double CHECK = 40, FOLLOW_DIAGONAL = 3;

/* The motifs whose windows have one length. */
typedef struct {
    size_t motifs, spellings;
    double piece_cost;
    /* The best plan for these and all longer ones begins with an index of the lengths before `end`,
     * or with pieces for this length if `segments` is 0. */
    double cost;
    uint32_t segments, end;
} rank;

typedef struct {
    hayrake_wildcards *wildcards;
    hr_bytes lengths; /* of each motif's window; 0 once it is in an index */
    rank ranks[HR_LONGEST_WINDOW + 2];
} plan;

/* ---- The model ------------------------------------------------------------------------------- */

/* That so many random bases are given ones. */
static double chance_of(uint32_t bases)
{
    return 1.0 / (double)(UINT64_C(1) << 2 * HR_MIN(bases, 31));
}

static double diagonals_of_check(const hr_motifs *motifs)
{
    return motifs->edits ? (2.0 * motifs->differences + 1) * (motifs->differences + 1) : 0;
}

static double check_cost(const hr_motifs *motifs)
{
    return CHECK + FOLLOW_DIAGONAL * diagonals_of_check(motifs);
}

/* For one motif of `length` that is cut evenly. */
static double piece_cost(const hr_motifs *motifs, uint32_t length)
{
    uint32_t count = motifs->differences + 1;
    uint32_t longer = length % count;
    double checks = (count - longer + longer / 4.0) * chance_of(length / count);
    return count * BUILD_PIECE / TEXT_BASES + checks * check_cost(motifs);
}

/* That `length` random bases are near given ones; with edits, somewhat more. */
static double chance_of_window(const hr_motifs *motifs, uint32_t length)
{
    double neighbours = 1;
    for (uint32_t i = 0; i < motifs->differences; i++)
        neighbours *= (motifs->edits ? 8.0 : 3.0) * (length - i) / (i + 1);
    return HR_MIN(neighbours * chance_of(length), 1);
}

/* Infinite if there would be too many tables or entries. */
static double index_cost(const hr_motifs *motifs, size_t spellings, uint32_t length,
                         uint32_t segments)
{
    double compare = COMPARE_WINDOW + COMPARE_DIAGONAL * diagonals_of_check(motifs);
    double entries = 0;
    double keys = 0;
    double cost = (double)spellings * chance_of_window(motifs, length) * check_cost(motifs);
    for (uint32_t kept = 0, tables = 0;
         (kept = hr_next_kept(kept, segments, motifs->differences));) {
        if (++tables > HR_MOST_TABLES)
            return __builtin_inf();
        hr_table table = hr_lay_out_table(length, segments, kept, motifs->edits);
        double met = (double)spellings * chance_of((uint32_t)__builtin_popcountll(table.mask) / 2);
        cost += table.shiftings * (HR_MIN(met + FALSE_PASSES, 1) * FETCH_BUCKET + met * compare);
        keys += table.shiftings;
        entries += (double)spellings;
    }
    if (entries > MOST_ENTRIES && segments > motifs->differences + 1)
        return __builtin_inf();
    return cost + PACK_BASE + keys * (entries > CACHED_ENTRIES ? TEST_UNCACHED_KEY : TEST_KEY) +
           entries * BUILD_ENTRY / TEXT_BASES;
}

/* ---- Planning -------------------------------------------------------------------------------- */

static bool rank_motifs(plan *self)
{
    hr_motifs *motifs = &self->wildcards->motifs;
    const hayrake_allocator *allocator = &self->wildcards->options.allocator;
    size_t count = self->wildcards->pattern_count;
    hr_bytes common = {0};
    if (!HR_NEW(allocator, &self->lengths, count) ||
        !HR_NEW(allocator, &motifs->window_starts, count) ||
        !hr_find_common_bases(motifs, count, &common, allocator))
        return false;
    for (uint32_t id = 0; id < self->lengths.count; id++) {
        hr_motif motif = hr_motif_at(motifs, id);
        hr_motif_window offered = hr_choose_window(motif, &common);
        motifs->window_starts.at[id] = (uint8_t)offered.start;
        self->lengths.at[id] = (uint8_t)offered.length;
        rank *of_length = &self->ranks[offered.length];
        of_length->motifs++;
        of_length->spellings += offered.spellings;
        of_length->piece_cost += piece_cost(motifs, motif.length) +
                                 (offered.avoids_common ? CHANCE_OF_FLANK * check_cost(motifs) : 0);
    }
    hr_free_array(allocator, &common);
    return true;
}

/* Improves on the plan of `first` with the indexes that begin there. */
static void try_indexes(plan *self, uint32_t first)
{
    const hr_motifs *motifs = &self->wildcards->motifs;
    rank *best = &self->ranks[first];
    size_t spellings = 0;
    for (uint32_t last = first; last <= HR_LONGEST_WINDOW; last++) {
        spellings += self->ranks[last].spellings;
        if (self->ranks[last].motifs == 0)
            continue;
        uint32_t most = motifs->differences == 0 ? 1 : HR_MIN(first, motifs->differences + 6);
        for (uint32_t segments = motifs->differences + 1; segments <= most; segments++) {
            double cost =
                index_cost(motifs, spellings, first, segments) + self->ranks[last + 1].cost;
            if (cost < best->cost) {
                best->cost = cost;
                best->segments = segments;
                best->end = last + 1;
            }
        }
    }
}

static void divide_ranks(plan *self)
{
    bool indexable = self->wildcards->motifs.differences <= HR_MOST_INDEXED_DIFFERENCES;
    for (uint32_t length = HR_LONGEST_WINDOW; length > 0; length--) {
        rank *current = &self->ranks[length];
        current->cost = current->piece_cost + current[1].cost;
        current->end = length + 1;
        if (indexable && current->motifs > 0 && current->cost > PACK_BASE + TEST_KEY)
            try_indexes(self, length);
    }
}

/* ---- Building -------------------------------------------------------------------------------- */

/* For the motifs whose windows have `length` or more, as far as its plan says. */
static bool add_index(plan *self, uint32_t length)
{
    hr_motifs *motifs = &self->wildcards->motifs;
    const hayrake_allocator *allocator = &self->wildcards->options.allocator;
    const rank *first = &self->ranks[length];
    size_t spellings = 0;
    for (uint32_t i = length; i < first->end; i++)
        spellings += self->ranks[i].spellings;
    hr_motif_index *index = HR_EXTEND(allocator, &motifs->indexes, 1);
    if (!index)
        return false;
    *index = (hr_motif_index){0};
    HR_ARRAY(hr_entry) entries;
    if (!HR_NEW(allocator, &entries, spellings))
        return false;
    hr_entry *end = entries.at;
    for (uint32_t id = 0; id < self->lengths.count; id++) {
        if (self->lengths.at[id] < length || self->lengths.at[id] >= first->end)
            continue;
        self->lengths.at[id] = 0;
        const uint8_t *masks = hr_motif_at(motifs, id).masks + motifs->window_starts.at[id];
        end = hr_spell_window(end, id, (hr_motif){masks, length});
    }
    size_t count = (size_t)(end - entries.at);
    assert(count <= spellings);
    motifs->cost += index_cost(motifs, count, length, first->segments);
    bool built =
        hr_build_index(index, motifs, length, first->segments, entries.at, count, allocator);
    hr_free_array(allocator, &entries);
    return built;
}

static hayrake_status add_pieces(hr_piece_builder *builder, void *context, hayrake_error *error)
{
    (void)error;
    const plan *self = context;
    hr_motifs *motifs = &self->wildcards->motifs;
    double checks = 0;
    for (uint32_t id = 0; id < self->lengths.count; id++)
        if (self->lengths.at[id] > 0 && !hr_add_motif_pieces(builder, id, &checks))
            return HAYRAKE_ERROR_MEMORY;
    motifs->cost += SCAN_FOR_PIECES + checks * check_cost(motifs);
    return HAYRAKE_OK;
}

hayrake_status hr_plan_motifs(hayrake_wildcards *wildcards, hayrake_error *error)
{
    plan self = {.wildcards = wildcards};
    hayrake_status status = rank_motifs(&self) ? HAYRAKE_OK : HAYRAKE_ERROR_MEMORY;
    divide_ranks(&self);
    size_t with_pieces = 0;
    for (uint32_t length = 1; length <= HR_LONGEST_WINDOW && status == HAYRAKE_OK;
         length = self.ranks[length].end) {
        if (self.ranks[length].segments == 0)
            with_pieces += self.ranks[length].motifs;
        else if (!add_index(&self, length))
            status = HAYRAKE_ERROR_MEMORY;
    }
    if (status == HAYRAKE_OK)
        status = hr_build_pieces(wildcards, with_pieces, add_pieces, &self, error);
    hr_free_array(&wildcards->options.allocator, &self.lengths);
    return status;
}
