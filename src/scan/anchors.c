/* Picks each key's anchor. The keys are all that is known of the text, so a window counts as rare
 * if few keys share it and its bytes seldom follow each other in them. */
#include "scan/filter.h"

enum {
    MOST_WINDOWS = HR_MOST_REACH + HR_LONGEST_STRIDE,
    /* The table of counts: its noise against its cache misses. A tier with more than half as many
     * windows counts a sample of its keys, which still shows those that many share. */
    MOST_COUNT_BITS = 20,
    SAMPLED_KEYS = 4096,
    WEIGHED_KEYS = 256, /* to tell whether weighing the others would pay */
    QUICKLY_WEIGHED_KEYS = 1 << 15,
    /* A count up to this may be the table's noise. */
    CHANCE_COUNT = 3,
    PAIR_BITS = 12
};

/* Weighing the bytes of every key of a larger tier is slow, and must save this share of its passes.
 */
static const double LEAST_SAVING = 0.3;
static const double NEGLIGIBLE_WEIGHT = 0.01; /* of all the weighed keys together */

typedef struct {
    const hr_tier *tier;
    const hr_automaton *automaton;
    const hr_strings *keys;
    uint32_t window, stride;
    uint32_t count_bits;
    hr_bytes counts;                         /* of windows, by hash */
    float byte_share[256], byte_rarity[256]; /* each the other's inverse */
    float pair_share[1 << PAIR_BITS];
    float windows; /* how many were counted */
} chooser;

static const uint8_t *key_of(const chooser *own, uint32_t terminal)
{
    return hr_string(own->keys, own->automaton->terminals.at[terminal].pattern);
}

/* How many windows the possible anchors of a key have among them. */
static uint32_t windows_of(const chooser *own, uint32_t terminal)
{
    uint32_t slack = own->automaton->terminals.at[terminal].length - own->tier->anchor_length;
    return HR_MIN(slack, (uint32_t)HR_MOST_REACH) + own->stride;
}

static uint8_t *count_of(const chooser *own, const uint8_t *window)
{
    return &own->counts.at[hr_hash_ends(window, own->window) >> (64 - own->count_bits)];
}

static uint32_t pair_of(const uint8_t *bytes)
{
    return (uint32_t)(bytes[0] << 8 | bytes[1]) * HR_REMIX >> (32 - PAIR_BITS);
}

static void sample_shares(chooser *own)
{
    uint32_t count = hr_string_count(own->keys);
    float total = 0;
    for (uint32_t id = 0; id < count; id += count / SAMPLED_KEYS + 1) {
        const uint8_t *key = hr_string(own->keys, id);
        uint32_t length = HR_MIN(hr_string_length(own->keys, id), (uint32_t)MOST_WINDOWS);
        for (uint32_t at = 0; at < length; at++) {
            own->byte_share[key[at]]++;
            if (at + 1 < length)
                own->pair_share[pair_of(key + at)]++;
        }
        total += (float)length;
    }
    for (size_t byte = 0; byte < 256; byte++) {
        own->byte_share[byte] = (own->byte_share[byte] + 1) / (total + 1);
        own->byte_rarity[byte] = 1 / own->byte_share[byte];
    }
    for (size_t pair = 0; pair < HR_COUNT_OF(own->pair_share); pair++)
        own->pair_share[pair] = (own->pair_share[pair] + 0.25f) / (total + 1);
}

/* For each window, how often its bytes would come together by chance, among as many windows as were
 * counted. */
static void weigh_windows(const chooser *own, const uint8_t *key, uint32_t windows, double *weights)
{
    /* The odds of the key's bytes up to each, given its first. The floor keeps them above 0. */
    const float least_odds = 1.0f / 1024;
    double odds[MOST_WINDOWS + HR_WIDEST_WINDOW] = {1};
    for (uint32_t at = 0; at + 2 < windows + own->window; at++) {
        float follows = own->pair_share[pair_of(key + at)] * own->byte_rarity[key[at]];
        odds[at + 1] = odds[at] * HR_MAX(follows, least_odds);
    }
    for (uint32_t at = 0; at < windows; at++)
        weights[at] =
            own->windows * own->byte_share[key[at]] * odds[at + own->window - 1] / odds[at];
}

/* Returns the anchor whose windows weigh least, and sets `*saving` to how much less than the first.
 */
static uint8_t lightest_anchor(const chooser *own, const double *weights, uint32_t windows,
                               double *saving)
{
    double change = 0;
    double least = 0;
    uint32_t best = 0;
    for (uint32_t at = 0; at + own->stride < windows; at++) {
        change += weights[at + own->stride] - weights[at];
        best = change < least ? at + 1 : best;
        least = HR_MIN(least, change);
    }
    *saving = -least;
    return (uint8_t)best;
}

/* Whether the bytes of the keys make some windows much rarer than others, as those of hashes do
 * not. */
static bool bytes_matter(const chooser *own)
{
    double first = 0;
    double saved = 0;
    for (uint32_t terminal = own->tier->first; terminal < own->tier->end;
         terminal += (own->tier->end - own->tier->first) / WEIGHED_KEYS + 1) {
        double weights[MOST_WINDOWS];
        double saving;
        weigh_windows(own, key_of(own, terminal), windows_of(own, terminal), weights);
        lightest_anchor(own, weights, windows_of(own, terminal), &saving);
        saved += saving;
        for (uint32_t at = 0; at < own->stride; at++)
            first += weights[at];
    }
    return saved > first * LEAST_SAVING + NEGLIGIBLE_WEIGHT;
}

static uint8_t choose_anchor(const chooser *own, uint32_t terminal, bool by_bytes)
{
    const uint8_t *key = key_of(own, terminal);
    uint32_t windows = windows_of(own, terminal);
    if (windows == own->stride ||
        (!by_bytes &&
         HR_MAX(*count_of(own, key), *count_of(own, key + own->stride - 1)) <= CHANCE_COUNT))
        return 0;
    double weights[MOST_WINDOWS];
    double saving;
    if (by_bytes)
        weigh_windows(own, key, windows, weights);
    for (uint32_t at = 0; at < windows; at++)
        weights[at] = (by_bytes ? weights[at] : 0) + *count_of(own, key + at);
    return lightest_anchor(own, weights, windows, &saving);
}

bool hr_choose_anchors(const hr_tier *tier, const hr_automaton *automaton, hr_effort effort,
                       const hayrake_allocator *allocator, uint8_t *offsets)
{
    const hr_strings *keys = &automaton->keys;
    if (tier->nibbles.is_lone) { /* its sieve picks from the whole key */
        memset(offsets, 0, tier->end - tier->first);
        return true;
    }
    bool by_nibbles = tier->nibbles.groups > 0;
    chooser own = {.tier = tier,
                   .automaton = automaton,
                   .keys = keys,
                   .window = by_nibbles ? tier->nibbles.width : tier->windows.window,
                   .stride = by_nibbles ? 1 : tier->windows.stride};
    uint64_t windows = 0;
    for (uint32_t terminal = tier->first; terminal < tier->end; terminal++)
        windows += windows_of(&own, terminal);
    uint32_t spacing = (uint32_t)(windows >> (MOST_COUNT_BITS - 1)) + 1;
    own.windows = (float)windows / (float)spacing;
    own.count_bits = HR_MIN(hr_ceil_log2(windows) + 3, (uint32_t)MOST_COUNT_BITS);
    if (!HR_NEW_ZEROED(allocator, &own.counts, (size_t)1 << own.count_bits))
        return false;

    if (effort == HR_THOROUGH)
        sample_shares(&own);
    bool by_bytes =
        effort == HR_THOROUGH && (tier->keys <= QUICKLY_WEIGHED_KEYS || bytes_matter(&own));
    for (uint32_t terminal = tier->first; terminal < tier->end; terminal += spacing) {
        hr_prefetch_key(automaton, keys, terminal, spacing);
        const uint8_t *key = key_of(&own, terminal);
        for (uint32_t at = 0, end = windows_of(&own, terminal); at < end; at++) {
            uint8_t *count = count_of(&own, key + at);
            *count = (uint8_t)(*count + (*count < UINT8_MAX));
        }
    }
    for (uint32_t terminal = tier->first; terminal < tier->end; terminal++) {
        hr_prefetch_key(automaton, keys, terminal, 1);
        offsets[terminal - tier->first] = choose_anchor(&own, terminal, by_bytes);
    }
    hr_free_array(allocator, &own.counts);
    return true;
}
