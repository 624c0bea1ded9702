/* Plans the filter from the keys alone, by a rough model of cycles for each byte of text.
 *
 * A longer stride makes fewer probes, but leaves a shorter window, which more positions pass. Keys
 * of eight bytes can have a stride of 2 with windows of 7, or of 4 with windows of 5: the second is
 * better for a hundred words, and the first for a hundred thousand. A tier's shortest key limits
 * its choice, so ten keys of three bytes among 10,000 long ones do better in a tier of their own,
 * though that is one more pass. plan_tier prices every sieve for a range of lengths, and dynamic
 * programming finds the cheapest split into tiers.
 *
 * Any plan gives the right hits, as long as the tiers cover all terminals and no anchor is longer
 * than its key. The text is taken to be of the keys' own kind; block.c corrects the plan when it is
 * not. The model asks nothing about the CPU, so a saved matcher is the same everywhere. */
#include "scan/filter.h"
#include "scan/nibbles.h"

/* Cycles, measured on AVX2. Only their ratios matter. */
static const double NIBBLE_PASS_CYCLES = 12;  /* a position that passes the nibbles */
static const double LONE_CYCLES = 0.05;       /* comparing bytes with those of one anchor */
static const double PROBE_CYCLES = 1.7;       /* a window, in the first cache */
static const double PROBE_PART_CYCLES = 0.22; /* and each four bytes of it */
static const double FAR_HASH_CYCLES = 1.1;    /* or all of them, in a load of its own */
static const double PLACES_CYCLES = 7;   /* sifting four places behind a window that has passed */
static const double LOOKUP_CYCLES = 5;   /* a place where an anchor may lie */
static const double CONFIRM_CYCLES = 25; /* a key whose anchor does lie there */
static const double TIER_CYCLES = 0.25;  /* one more pass, which short texts feel most */
static const double WALK_CYCLES = 2.5;   /* a byte that starts nothing */
static const double STEP_CYCLES = 4;
static const double MOST_SKIP_CYCLES = 1.5; /* past this, any method may beat skipping */

/* Neighbouring bytes of real data depend on each other, so strings of them recur more often than
 * the frequencies of single bytes say: each byte is taken to match with at least these odds. */
static const double LEAST_BYTE_ODDS = 0.1;
static const double LEAST_NIBBLE_ODDS = 0.08;
static const double DEPENDENCE = 1.15;
/* Keys that are mostly one byte say little of the text, and their anchors avoid that byte. */
static const double MOST_ODDS = 0.3;
/* However long a window is, it is part of a key, and keys do occur: these odds over its length. */
static const double RECURRENCE = 1e-6;
/* What is left of a sieve's passes when each key has its rarest anchor. */
static const double RARITY = 0.5;

enum {
    /* Longer keys gain nothing more, so they count as this long. */
    LONG_ENOUGH = HR_WIDEST_WINDOW + HR_LONGEST_STRIDE - 1,
    SAMPLED_KEYS = 4096,
    QUICKLY_SAMPLED_KEYS = 128,
    /* Bloom bits for each window, before rounding up: false positives against cache misses. */
    BLOOM_BITS_PER_WINDOW = 10,
    /* Small tables get up to this many cells, which fit the first cache anyway. */
    ROOMY_INDEX_BITS = 11,
    MOST_INDEX_BITS = 26,
    /* Memory is slower than this many shuffles, so fewer save nothing. */
    LEAST_NIBBLES = 4,
    MOST_NIBBLE_KEYS = 32 * 8
};

typedef struct {
    double odds[LONG_ENOUGH + 1]; /* that n bytes of text equal n bytes of a key */
    double nibble_odds;
    uint32_t keys_from[LONG_ENOUGH + 2];     /* distinct keys shorter than n */
    uint32_t terminal_from[LONG_ENOUGH + 2]; /* the first terminal of length n or more */
} census;

static double power(double base, uint32_t exponent)
{
    double result = 1;
    for (; exponent > 0; exponent >>= 1, base *= base)
        if (exponent & 1)
            result *= base;
    return result;
}

static double at_most_one(double odds)
{
    return HR_MIN(odds, 1.0);
}

/* The odds that two different ones of the counted things are alike. */
static double collision_odds(const uint32_t *counts, size_t kinds)
{
    double total = 0;
    double alike = 0;
    for (size_t kind = 0; kind < kinds; kind++) {
        total += counts[kind];
        alike += (double)counts[kind] * (counts[kind] - 1.0);
    }
    return total > 1 ? alike / (total * (total - 1)) : 0;
}

static void estimate_odds(census *seen, const hr_strings *keys, uint32_t sampled)
{
    uint32_t bytes[256] = {0};
    uint32_t nibbles[16] = {0};
    uint32_t count = hr_string_count(keys);
    for (uint32_t id = 0; id < count; id += count / sampled + 1) {
        const uint8_t *key = hr_string(keys, id);
        for (uint32_t at = 0; at < HR_MIN(hr_string_length(keys, id), 64u); at++) {
            bytes[key[at]]++;
        }
    }
    for (size_t byte = 0; byte < 256; byte++)
        nibbles[byte % 16] += bytes[byte];
    double byte_odds = HR_MAX(collision_odds(bytes, 256) * DEPENDENCE, LEAST_BYTE_ODDS);
    for (uint32_t length = 0; length <= LONG_ENOUGH; length++)
        seen->odds[length] = power(HR_MIN(byte_odds, MOST_ODDS), length);
    seen->nibble_odds = HR_MIN(HR_MAX(collision_odds(nibbles, 16), LEAST_NIBBLE_ODDS), MOST_ODDS);
}

static void count_lengths(census *seen, const hr_automaton *automaton)
{
    uint32_t terminal = 1;
    uint32_t keys = 0;
    for (uint32_t length = 1; length <= LONG_ENOUGH + 1; length++) {
        for (; terminal < automaton->terminals.count &&
               HR_MIN(automaton->terminals.at[terminal].length, (uint32_t)LONG_ENOUGH) < length;
             terminal++)
            keys += hr_is_distinct(automaton, terminal);
        seen->keys_from[length] = keys;
        seen->terminal_from[length] = terminal;
    }
}

/* The extra cycles of a load, among many in flight, from a table of 2^bits bytes. */
static double miss_cycles(uint32_t bits)
{
    static const double cycles[] = {0.1, 0.3, 0.5, 0.7, 1.5, 2, 3, 4.5, 8, 16, 22};
    const uint32_t first_cache_bits = 15;
    return bits < first_cache_bits
               ? 0
               : cycles[HR_MIN(bits - first_cache_bits, HR_COUNT_OF(cycles) - 1)];
}

static double confirm_cycles(const census *seen, const hr_tier *tier)
{
    return TIER_CYCLES + tier->keys * seen->odds[tier->anchor_length] *
                             (CONFIRM_CYCLES + 4 * miss_cycles(tier->bucket_bits + 4));
}

static double nibble_cycles(const census *seen, const hr_tier *tier)
{
    uint32_t buckets = HR_MIN(8 * tier->nibbles.groups, tier->keys);
    uint32_t sharing = (tier->keys + buckets - 1) / buckets;
    double place_odds = 1 - power(1 - seen->nibble_odds, sharing);
    double passing = at_most_one(RARITY * buckets * power(place_odds, tier->nibbles.width));
    return HR_NIBBLE_CYCLES * tier->nibbles.width * tier->nibbles.groups +
           passing * NIBBLE_PASS_CYCLES + confirm_cycles(seen, tier);
}

/* The share of a sieve's probes that pass. */
static double window_passes(const census *seen, const hr_tier *tier, const hr_window_sieve *sieve)
{
    double windows = (double)tier->keys * sieve->stride;
    /* Among cells of uneven load, a window finds its four bits set about this often. */
    double load = windows / (double)(UINT64_C(1) << sieve->index_bits);
    double false_passes = load * load / (load * load + 400);
    double odds = RARITY * seen->odds[sieve->window] + RECURRENCE / sieve->window;
    return at_most_one(windows * odds + false_passes);
}

static double window_cycles(const census *seen, const hr_tier *tier)
{
    const hr_window_sieve *sieve = &tier->windows;
    uint32_t parts = (sieve->window + 3) / 4;
    double probe =
        PROBE_CYCLES + miss_cycles(sieve->index_bits + 2) +
        (sieve->stride > HR_LONGEST_SHUFFLED_STRIDE ? FAR_HASH_CYCLES : PROBE_PART_CYCLES * parts);
    double cycles = probe / sieve->stride + confirm_cycles(seen, tier);
    double passing = window_passes(seen, tier, sieve);
    if (sieve->stride >= HR_LEAST_SIFTED_PLACES) {
        uint32_t fours = (sieve->stride + 3) / 4;
        cycles += passing * fours / sieve->stride *
                  (PLACES_CYCLES + 4 * miss_cycles(tier->places.index_bits + 2));
        passing *= window_passes(seen, tier, &tier->places);
    }
    return cycles + passing * (LOOKUP_CYCLES + miss_cycles(tier->bucket_bits + 2));
}

typedef struct {
    hr_tier tier;
    double cycles;
} tier_plan;

static void keep_better(tier_plan *best, const hr_tier *tier, double cycles)
{
    if (cycles < best->cycles)
        *best = (tier_plan){*tier, cycles};
}

/* The size of a table of at least `cells`, as a power of two. */
static uint32_t table_bits(uint64_t cells)
{
    uint32_t bits = hr_ceil_log2(cells);
    return bits < ROOMY_INDEX_BITS ? HR_MIN(bits + 4, (uint32_t)ROOMY_INDEX_BITS) : bits;
}

static hr_window_sieve bloom_for(const hr_tier *tier, uint32_t window, uint32_t stride)
{
    uint32_t bits = table_bits((uint64_t)tier->keys * stride * BLOOM_BITS_PER_WINDOW / 32);
    return (hr_window_sieve){window, stride, .index_bits = HR_MIN(bits, (uint32_t)MOST_INDEX_BITS)};
}

/* The best sieve for the keys whose lengths lie in [shortest, end). */
static tier_plan plan_tier(const census *seen, uint32_t shortest, uint32_t end)
{
    hr_tier blank = {.first = seen->terminal_from[shortest],
                     .end = seen->terminal_from[end],
                     .keys = seen->keys_from[end] - seen->keys_from[shortest]};
    blank.bucket_bits = table_bits(blank.keys);
    tier_plan best = {.cycles = 1e300};

    hr_tier tier = blank;
    for (uint32_t groups = 1; groups <= HR_MOST_GROUPS && tier.keys <= MOST_NIBBLE_KEYS; groups++) {
        for (uint32_t width = HR_MIN(shortest, (uint32_t)LEAST_NIBBLES);
             width <= HR_MIN(shortest, (uint32_t)HR_MOST_NIBBLES); width++) {
            tier.nibbles.groups = groups;
            tier.nibbles.width = width;
            tier.anchor_length = HR_MIN(shortest, 8u);
            keep_better(&best, &tier, nibble_cycles(seen, &tier));
        }
    }
    if (tier.keys == 1) {
        tier.nibbles = (hr_nibble_sieve){.width = tier.anchor_length, .groups = 1, .is_lone = true};
        return (tier_plan){tier, LONE_CYCLES + confirm_cycles(seen, &tier)};
    }
    tier = blank;
    for (uint32_t stride = 1; stride <= HR_LONGEST_STRIDE; stride++) {
        /* The widest window, then those that save four bytes of it. None is narrower than the
         * stride, so that one rare byte can lie in all the windows of an anchor. */
        uint32_t widest = stride < shortest ? shortest - stride + 1 : 1;
        for (uint32_t window = HR_MIN(widest, (uint32_t)HR_WIDEST_WINDOW); window >= stride;
             window = (window - 1) & ~3u) {
            tier.windows = bloom_for(&tier, window, stride);
            tier.anchor_length = window + stride - 1;
            tier.places =
                bloom_for(&tier, HR_MIN(tier.anchor_length, (uint32_t)HR_WIDEST_PLACE_WINDOW), 1);
            keep_better(&best, &tier, window_cycles(seen, &tier));
        }
    }
    return best;
}

static double walk_cycles(const census *seen, const hr_automaton *automaton)
{
    double steps = 0;
    for (uint32_t length = 1; length <= HR_MIN(automaton->shape.longest, (uint32_t)LONG_ENOUGH);
         length++) {
        uint32_t longer = seen->keys_from[LONG_ENOUGH + 1] - seen->keys_from[length];
        steps += at_most_one(longer * seen->odds[length]);
    }
    return WALK_CYCLES + steps * STEP_CYCLES;
}

/* The cheapest tiers for the keys from some length on. */
typedef struct {
    double cycles;
    uint32_t end; /* the length at which the first of them ends */
} split;

static bool has_keys(const census *seen, uint32_t length)
{
    return length > LONG_ENOUGH || seen->keys_from[length + 1] > seen->keys_from[length];
}

void hr_plan_filter(hr_filter_shape *shape, const hr_automaton *automaton, hr_effort effort)
{
    *shape = (hr_filter_shape){0};
    if (automaton->shape.longest == 0)
        return;
    census seen;
    estimate_odds(&seen, &automaton->keys,
                  effort == HR_QUICK ? QUICKLY_SAMPLED_KEYS : SAMPLED_KEYS);
    count_lengths(&seen, automaton);

    /* splits[n][length] has at most n + 1 tiers. */
    split splits[HR_MOST_TIERS][LONG_ENOUGH + 2] = {0};
    uint32_t shortest = HR_MIN(automaton->shape.shortest, (uint32_t)LONG_ENOUGH);
    for (uint32_t from = LONG_ENOUGH; from >= shortest; from--) {
        for (uint32_t end = LONG_ENOUGH + 1; end > from && has_keys(&seen, from); end--) {
            /* A quick plan has no middle tier, and so takes time linear in the lengths. */
            if (!has_keys(&seen, end) ||
                (effort == HR_QUICK && from > shortest && end <= LONG_ENOUGH))
                continue;
            double own = plan_tier(&seen, from, end).cycles;
            for (uint32_t more = end <= LONG_ENOUGH; more < HR_MOST_TIERS; more++) {
                double cycles = own + (end <= LONG_ENOUGH ? splits[more - 1][end].cycles : 0);
                if (splits[more][from].end == 0 || cycles < splits[more][from].cycles)
                    splits[more][from] = (split){cycles, end};
            }
        }
    }
    for (uint32_t from = shortest, more = HR_MOST_TIERS - 1; from <= LONG_ENOUGH; more--) {
        uint32_t end = splits[more][from].end;
        hr_tier *tier = &shape->tiers[shape->tier_count++];
        *tier = plan_tier(&seen, from, end).tier;
        assert(tier->first == (tier > shape->tiers ? tier[-1].end : 1));
        assert(tier->anchor_length <= automaton->terminals.at[tier->first].length);
        from = end;
    }
    double cycles = splits[HR_MOST_TIERS - 1][shortest].cycles;
    shape->goes_first = cycles < walk_cycles(&seen, automaton);
    /* One key is sought at the speed of memory as it is. */
    if (shape->tier_count > 1 || !shape->tiers[0].nibbles.is_lone)
        shape->pace = (uint32_t)((HR_MIN(cycles, MOST_SKIP_CYCLES) - LONE_CYCLES) * HR_PACE_BYTES);
}
