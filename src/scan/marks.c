/* Picks sets of marks. Each byte gets a score: high if many keys hold it and ordinary text seldom
 * does. A key that holds no mark yet adds its best byte, and the next set does without those. */
#include "scan/marks.h"

#include "scan/nibbles.h"

enum {
    SAMPLED_KEYS = 128,
    /* A set of several bytes is dropped once they make up this many in 10,000 of ordinary text: its
     * chance of being rare against a pass over all the keys. */
    MOST_FREQUENCY = 1200,
    FEW_MARKS = 3,
    /* A key stays unmarked if its best byte is this usual, unless all but one in so many keys hold
     * that. No more than that share may: their sieve would then be the filter, but a worse one. */
    LEAST_UNMARKED_FREQUENCY = 10,
    UNMARKED_ONE_IN = 8,
    /* Their sieve: how little it passes against its cost. */
    UNMARKED_PER_GROUP = 24,
    MOST_UNMARKED = UNMARKED_PER_GROUP * HR_MOST_GROUPS,
    WIDEST_UNMARKED_SIEVE = 5,
    UNMARKED_SIEVE_FREQUENCY = 100, /* marks this usual cost as much as it does */
    /* Lifts a byte that all keys hold above any other. */
    SHARED_BY_ALL = 1 << 16
};

uint32_t hr_usual_frequency(uint8_t byte)
{
    static const uint16_t letters[26] = {550, 130, 250, 270, 850, 150, 140, 300, 520,
                                         12,  50,  300, 190, 500, 530, 180, 8,   460,
                                         480, 630, 210, 75,  110, 25,  120, 10};
    if (byte >= 'a' && byte <= 'z')
        return letters[byte - 'a'];
    if (byte >= 'A' && byte <= 'Z')
        return letters[byte - 'A'] / 16u + 5;
    if (byte >= 0x80)
        return byte >= 0xC2 ? 2 : 50; /* a lead of UTF-8 tells the script, a continuation not */
    if (byte == ' ' || byte == 0)
        return 1500;
    if ((byte >= '0' && byte <= '9') || byte == '.' || byte == ',' || byte == '\n')
        return 100;
    return strchr("-_/:;=()'\"\t\r", byte) ? 40 : 8;
}

static uint32_t sample_step(const hr_strings *keys)
{
    return hr_string_count(keys) / SAMPLED_KEYS + 1;
}

static uint32_t reachable_length(const hr_strings *keys, uint32_t id)
{
    return HR_MIN(hr_string_length(keys, id), HR_MOST_REACH + 1u);
}

typedef struct {
    uint32_t of[256];      /* at least 1; or 0 for a byte that a set has taken */
    bool is_wasteful[256]; /* as a mark it would serve some keys, and slow down all */
} byte_scores;

static void score_bytes(const hr_strings *keys, byte_scores *scores)
{
    uint32_t holders[256] = {0};
    uint32_t last_holder[256] = {0};
    uint32_t sampled = 0;
    for (uint32_t id = 0; id < hr_string_count(keys); id += sample_step(keys)) {
        const uint8_t *key = hr_string(keys, id);
        sampled++;
        for (uint32_t at = 0, end = reachable_length(keys, id); at < end; at++) {
            holders[key[at]] += last_holder[key[at]] != sampled;
            last_holder[key[at]] = sampled;
        }
    }
    for (size_t byte = 0; byte < 256; byte++) {
        uint32_t weight = holders[byte] == sampled ? SHARED_BY_ALL : holders[byte] + 1;
        uint32_t frequency = hr_usual_frequency((uint8_t)byte);
        scores->of[byte] = weight * 2048 / frequency;
        scores->is_wasteful[byte] = frequency >= LEAST_UNMARKED_FREQUENCY &&
                                    (sampled - holders[byte]) * UNMARKED_ONE_IN > sampled;
    }
}

/* A set of marks while it grows. */
typedef struct {
    hr_mark_set *set;
    byte_scores *scores;
    bool is_mark[256];
    uint32_t count;
    uint32_t rows;       /* of the byte set */
    uint8_t free_places; /* as in `neighbours`: where some key has ended, and so allows any byte */
} cover;

/* False if the set has no row left for the byte. */
static bool add_to_set(hr_byte_set *set, uint32_t *rows, uint8_t byte)
{
    if (set->by_high[byte / 16] == 0) {
        if (*rows == 8)
            return false;
        set->by_high[byte / 16] = (uint8_t)(1 << (*rows)++);
    }
    set->by_low[byte % 16] |= set->by_high[byte / 16];
    return true;
}

/* These are enough to tell one byte, or leads of UTF-8, from most text. */
static void note_shared_bits(hr_byte_set *set, const bool *is_in)
{
    uint8_t in_all = UINT8_MAX;
    uint8_t in_any = 0;
    for (size_t byte = 0; byte < 256; byte++) {
        in_all &= is_in[byte] ? (uint8_t)byte : UINT8_MAX;
        in_any |= is_in[byte] ? (uint8_t)byte : 0;
    }
    set->shared_value = in_all;
    set->shared_bits = (uint8_t) ~(in_all ^ in_any);
}

typedef enum { MARKED, UNMARKED, UNCOVERED } coverage;

/* Sets `*place` to that of the key's first mark, which it adds if need be. */
static coverage find_mark(cover *own, const uint8_t *key, uint32_t length, uint32_t *place)
{
    for (*place = 0; *place < length; ++*place)
        if (own->is_mark[key[*place]])
            return MARKED;
    uint32_t *scores = own->scores->of;
    *place = 0;
    for (uint32_t at = 1; at < length; at++)
        *place = scores[key[at]] > scores[key[*place]] ? at : *place;
    uint8_t byte = key[*place];
    if (own->set->has_unmarked && own->scores->is_wasteful[byte])
        return UNMARKED;
    own->set->frequency += hr_usual_frequency(byte);
    if (scores[byte] == 0 || (++own->count > FEW_MARKS && own->set->frequency > MOST_FREQUENCY))
        return UNCOVERED;
    scores[byte] = 0;
    own->is_mark[byte] = true;
    return add_to_set(&own->set->bytes, &own->rows, byte) ? MARKED : UNCOVERED;
}

static void note_mark(cover *own, const uint8_t *key, uint32_t length, uint32_t place)
{
    hr_mark_set *set = own->set;
    set->nearest = HR_MIN(set->nearest, place);
    set->farthest = HR_MAX(set->farthest, place);
    for (uint32_t i = 0; i <= 2 * HR_MARK_NEIGHBOURS; i++) {
        uint32_t at = place + i - HR_MARK_NEIGHBOURS; /* huge if it is before the key */
        *(at < length ? &set->neighbours[key[at]] : &own->free_places) |= (uint8_t)(1 << i);
    }
}

typedef struct {
    uint32_t ids[MOST_UNMARKED];
    uint32_t count;
} unmarked_keys;

/* With NULL for `unmarked`, no key may be one. */
static bool cover_keys(hr_mark_set *set, const hr_strings *keys, byte_scores *scores,
                       unmarked_keys *unmarked)
{
    *set = (hr_mark_set){.nearest = HR_MOST_REACH, .has_unmarked = unmarked != NULL};
    cover own = {.set = set};
    own.scores = scores;
    uint32_t most_unmarked =
        HR_MIN(hr_string_count(keys) / UNMARKED_ONE_IN, (uint32_t)MOST_UNMARKED);
    uint32_t place;
    /* The sample settles most marks, so that nearly every key is then noted by its first. */
    for (uint32_t id = 0; id < hr_string_count(keys); id += sample_step(keys))
        if (find_mark(&own, hr_string(keys, id), reachable_length(keys, id), &place) == UNCOVERED)
            return false;
    for (uint32_t id = 0; id < hr_string_count(keys); id++) {
        coverage found = find_mark(&own, hr_string(keys, id), reachable_length(keys, id), &place);
        if (found == MARKED)
            note_mark(&own, hr_string(keys, id), hr_string_length(keys, id), place);
        else if (found == UNMARKED && unmarked && unmarked->count < most_unmarked)
            unmarked->ids[unmarked->count++] = id;
        else
            return false;
    }
    for (size_t byte = 0; byte < 256; byte++)
        set->neighbours[byte] |= own.free_places;
    note_shared_bits(&set->bytes, own.is_mark);
    return own.count > 0;
}

static void fill_unmarked_sieve(hr_nibble_sieve *sieve, const hr_strings *keys,
                                const unmarked_keys *unmarked)
{
    sieve->groups = (unmarked->count + UNMARKED_PER_GROUP - 1) / UNMARKED_PER_GROUP;
    sieve->width = WIDEST_UNMARKED_SIEVE;
    for (uint32_t i = 0; i < unmarked->count; i++)
        sieve->width = HR_MIN(sieve->width, hr_string_length(keys, unmarked->ids[i]));
    for (uint32_t i = 0; i < unmarked->count; i++)
        hr_add_to_nibbles(sieve, hr_string(keys, unmarked->ids[i]));
}

/* These serve however common they usually are, as English words do on Russian text. */
static bool take_first_bytes(hr_mark_set *set, const hr_automaton *automaton)
{
    *set = (hr_mark_set){0};
    memset(set->neighbours, UINT8_MAX, sizeof set->neighbours);
    uint32_t rows = 0;
    for (uint32_t byte = 0; byte < 256; byte++)
        if (hr_state_child(automaton, HR_ROOT, (uint8_t)byte) != HR_ROOT &&
            !add_to_set(&set->bytes, &rows, (uint8_t)byte))
            return false;
    return true;
}

void hr_choose_marks(hr_marks *marks, const hr_automaton *automaton)
{
    const hr_strings *keys = &automaton->keys;
    byte_scores scores;
    score_bytes(keys, &scores);
    byte_scores untaken = scores;
    hr_mark_set set;
    bool has_first_bytes = false;
    *marks = (hr_marks){0};
    while (marks->count + 2 < HR_MOST_MARK_SETS && cover_keys(&set, keys, &scores, NULL)) {
        marks->sets[marks->count++] = set;
        has_first_bytes |= set.farthest == 0;
    }
    unmarked_keys unmarked = {0};
    if (cover_keys(&set, keys, &untaken, &unmarked) && unmarked.count > 0) {
        uint32_t place = marks->count++;
        for (; place > 0 &&
               marks->sets[place - 1].frequency > set.frequency + UNMARKED_SIEVE_FREQUENCY;
             place--)
            marks->sets[place] = marks->sets[place - 1];
        marks->sets[place] = set;
        fill_unmarked_sieve(&marks->unmarked, keys, &unmarked);
    }
    if (!has_first_bytes && take_first_bytes(&set, automaton))
        marks->sets[marks->count++] = set;
}
