#include "wildcard/pieces.h"

enum {
    /* Longer pieces let the matcher skip more, and cost more to build. */
    LONGEST_BYTE_PIECE = 16,
    /* The spellings of one window, and the bound that the set's size puts on them. */
    MOST_SPELLINGS = 4096,
    FEWEST_SPELLINGS = 16,
    SPELLINGS_IN_ALL = 16 << 20
};

/* The cost of a check at every position of a typical text. */
static const double CHECK_EVERYWHERE = 1 << 22;

/* ---- Windows --------------------------------------------------------------------------------- */

/* Improves on `best` with the windows that begin at `start`. True if none could do much better. */
static bool try_windows(const hr_piece_builder *builder, uint32_t start, uint32_t end,
                        hr_window *best)
{
    /* By the number of mismatches so far. */
    double spellings[HR_MOST_ALLOWANCE + 1] = {1};
    double chances[HR_MOST_ALLOWANCE + 1] = {1};
    double cost = 0;
    uint32_t longest = HR_MIN(end - start, builder->longest);
    for (uint32_t length = 1; length <= longest; length++) {
        const hr_column *next = &builder->columns[start + length - 1];
        double pieces = 0;
        double chance = 0;
        for (uint32_t k = best->allowance + 1; k-- > 0;) {
            spellings[k] *= next->members;
            chances[k] *= next->chance;
            if (k > 0) {
                spellings[k] += spellings[k - 1] * (builder->symbols - next->members);
                chances[k] += chances[k - 1] * (1 - next->chance);
            }
            pieces += spellings[k];
            chance += chances[k];
        }
        if (length > 1 && pieces > builder->most_spellings)
            return false;
        cost = pieces + chance * CHECK_EVERYWHERE;
        if (cost < best->cost || (cost == best->cost && length > best->length))
            *best = (hr_window){start, length, best->allowance, cost, chance};
    }
    return cost < HR_GOOD_ENOUGH;
}

hr_window hr_best_window(const hr_piece_builder *builder, uint32_t start, uint32_t end,
                         uint32_t allowance)
{
    assert(end <= builder->column_count && allowance <= HR_MOST_ALLOWANCE);
    hr_window best = {.allowance = allowance, .cost = __builtin_inf()};
    while (start < end && !try_windows(builder, start, end, &best))
        start++;
    return best;
}

/* ---- Spelling -------------------------------------------------------------------------------- */

typedef struct {
    hr_piece piece;
    const hr_column *columns;
    uint32_t length;
    uint8_t bytes[HR_LONGEST_PIECE];
} spelling;

static bool add_piece(hr_piece_builder *builder, const spelling *spelled)
{
    const hayrake_allocator *allocator = &builder->wildcards->options.allocator;
    hr_piece *piece = HR_EXTEND(allocator, &builder->wildcards->pieces, 1);
    size_t *length = HR_EXTEND(allocator, &builder->lengths, 1);
    uint8_t *bytes = HR_EXTEND(allocator, &builder->spellings, spelled->length);
    if (!piece || !length || !bytes)
        return false;
    *piece = spelled->piece;
    *length = spelled->length;
    memcpy(bytes, spelled->bytes, spelled->length);
    return true;
}

/* Adds every way to spell the columns from `at` on with at most `allowance` mismatches. */
static bool spell(hr_piece_builder *builder, spelling *so_far, uint32_t at, uint32_t allowance)
{
    for (; at < so_far->length && allowance == 0 && so_far->columns[at].mask == 0xff; at++)
        so_far->bytes[at] = so_far->columns[at].value;
    if (at == so_far->length)
        return add_piece(builder, so_far);
    bool bases = builder->wildcards->options.syntax == HAYRAKE_MOTIFS;
    for (uint32_t i = 0; i < builder->symbols; i++) {
        so_far->bytes[at] = (uint8_t)(bases ? 1U << i : i);
        uint32_t missed = !hr_admits(&so_far->columns[at], so_far->bytes[at]);
        if (missed <= allowance && !spell(builder, so_far, at + 1, allowance - missed))
            return false;
    }
    return true;
}

bool hr_add_pieces(hr_piece_builder *builder, const hr_column *columns, hr_window window,
                   uint32_t part)
{
    assert(window.length > 0 && window.length <= HR_LONGEST_PIECE);
    spelling so_far = {{part, columns->step, columns->offset}, columns, .length = window.length};
    return spell(builder, &so_far, 0, window.allowance);
}

/* ---- The matcher ----------------------------------------------------------------------------- */

static hayrake_status compile_pieces(hr_piece_builder *builder, hayrake_error *error)
{
    hayrake_wildcards *wildcards = builder->wildcards;
    hayrake_options options = {.size = sizeof options, .allocator = wildcards->options.allocator};
    options.flags = wildcards->any_case ? HAYRAKE_IGNORE_ASCII_CASE : 0;
    HR_ARRAY(const char *) spellings;
    if (!HR_NEW(&options.allocator, &spellings, builder->lengths.count))
        return HAYRAKE_ERROR_MEMORY;
    for (size_t i = 0, at = 0; i < spellings.count; at += builder->lengths.at[i++])
        spellings.at[i] = (const char *)builder->spellings.at + at;
    hayrake_status status = hayrake_compile(spellings.at, builder->lengths.at, spellings.count,
                                            &options, &wildcards->matcher, error);
    hr_free_array(&options.allocator, &spellings);
    if (status == HAYRAKE_ERROR_LIMIT)
        hr_fail(error, status, HAYRAKE_NO_PATTERN,
                "the patterns expand past the limits of a matcher; split the set");
    return status;
}

hayrake_status hr_build_pieces(hayrake_wildcards *wildcards, size_t count, hr_choose_pieces *choose,
                               void *context, hayrake_error *error)
{
    const hayrake_allocator *allocator = &wildcards->options.allocator;
    hr_piece_builder *builder = hr_allocate(allocator, sizeof *builder);
    if (!builder)
        return HAYRAKE_ERROR_MEMORY;
    bool motifs = wildcards->options.syntax == HAYRAKE_MOTIFS;
    uint32_t share = (uint32_t)(SPELLINGS_IN_ALL / (count + 1));
    memset(builder, 0, offsetof(hr_piece_builder, columns));
    builder->wildcards = wildcards;
    builder->symbols = motifs ? 5 : 256; /* HR_A to HR_NO_BASE, or bytes */
    builder->longest = motifs ? HR_LONGEST_PIECE : LONGEST_BYTE_PIECE;
    builder->most_spellings = HR_MAX(HR_MIN(share, MOST_SPELLINGS), FEWEST_SPELLINGS);

    hayrake_status status = choose(builder, context, error);
    if (status == HAYRAKE_OK)
        status = compile_pieces(builder, error);
    hr_free_array(allocator, &builder->spellings);
    hr_free_array(allocator, &builder->lengths);
    hr_release(allocator, builder, sizeof *builder);
    return status;
}
