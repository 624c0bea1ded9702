/* Chooses the literal strings by which each part is found.
 *
 * An anchor comes from a *window* on a part's columns, the positions that lie at fixed distances
 * from each other. A window with classes in it is expanded to all of its variants. For k
 * mismatches the columns are cut into segments whose allowances, each plus one, add up to k + 1:
 * an occurrence then stays within the allowance of some segment. */
#include "wildcard/wildcard.h"

enum {
    MOST_COLUMNS = 1024, /* looked at together; more than HAYRAKE_MAX_MISMATCHES */
    MOST_ALLOWANCE = 3,  /* beyond this a window has too many variants to pay */
    /* Longer anchors let the matcher skip more, and cost more to build. */
    LONGEST_BYTE_ANCHOR = 16,
    /* The variants of one window, and the bound that the set's size puts on them. */
    MOST_VARIANTS = 4096,
    FEWEST_VARIANTS = 16,
    VARIANTS_IN_ALL = 16 << 20
};

/* Costs are in anchors built. This is that of a check at every position of a typical text. */
static const double CHECK_EVERYWHERE = 1 << 22;
/* A window that is expected to cost this little in checks ends the search for a better one. */
static const double NEGLIGIBLE = 1e-5;

/* Real files repeat themselves, so a byte is taken as far likelier than one in 256. */
static const double CHANCE_OF_BYTE = 1.0 / 32, CHANCE_OF_FF = 0.2, CHANCE_OF_ZERO = 0.5,
                    CHANCE_OF_REPEAT = 0.7;
/* Padding: a run of three seldom ends, so its length makes it no rarer. */
static const double CHANCE_OF_RUN = 0.98;

typedef struct {
    uint32_t step, offset;
    uint32_t members; /* how many symbols it admits */
    double chance;    /* that the text has one of them */
} column;

typedef struct {
    uint32_t start, length, allowance;
    double cost;
} window;

typedef struct {
    hayrake_wildcards *wildcards;
    uint32_t symbols, longest, most_variants;
    hr_bytes spellings; /* of all anchors, end to end */
    HR_ARRAY(size_t) lengths;
    uint16_t runs[LONGEST_BYTE_ANCHOR][256]; /* by length and byte: the number plus one, or 0 */
    uint32_t column_count;
    column columns[MOST_COLUMNS];
    window windows[HAYRAKE_MAX_MISMATCHES + 1];
} planner;

/* ---- Columns --------------------------------------------------------------------------------- */

static bool admits(const hayrake_wildcards *wildcards, const column *at, unsigned symbol)
{
    const hr_wild_step *step = &wildcards->steps.at[at->step];
    uint32_t index = step->first + at->offset;
    if (step->kind == HR_STEP_SET)
        return hr_set_has(&wildcards->values.at[index], symbol);
    if (step->kind == HR_STEP_BASES)
        return symbol & wildcards->masks.at[index];
    return (symbol & wildcards->masks.at[index]) == wildcards->values.at[index];
}

static uint32_t count_bits(const uint8_t *bytes, size_t length)
{
    static const uint8_t IN_NIBBLE[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    uint32_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += IN_NIBBLE[bytes[i] & 15] + IN_NIBBLE[bytes[i] >> 4];
    return count;
}

static column describe_column(const hayrake_wildcards *wildcards, uint32_t index, uint32_t offset)
{
    const hr_wild_step *step = &wildcards->steps.at[index];
    const uint8_t *value = &wildcards->values.at[step->first + offset];
    const uint8_t *mask = &wildcards->masks.at[step->first + offset];
    column made = {.step = index, .offset = offset};
    if (step->kind == HR_STEP_BASES) {
        made.members = count_bits(mask, 1);
        made.chance = made.members / 4.0;
        return made;
    }
    made.members =
        step->kind == HR_STEP_SET ? count_bits(value, HR_SET_BYTES) : 256U >> count_bits(mask, 1);
    made.chance = admits(wildcards, &made, 0x00)   ? CHANCE_OF_ZERO
                  : admits(wildcards, &made, 0xff) ? CHANCE_OF_FF
                                                   : CHANCE_OF_BYTE;
    if (offset > 0 && mask[-1] == 0xff && value[-1] == *value)
        made.chance = offset > 1 && mask[-2] == 0xff && value[-2] == *value ? CHANCE_OF_RUN
                                                                            : CHANCE_OF_REPEAT;
    made.chance += (1 - made.chance) * (made.members - 1.0) / 255;
    return made;
}

static bool has_columns(const hr_wild_step *step)
{
    return step->kind <= HR_STEP_SET && !step->or_edge;
}

/* Loads the columns from `*from` on, up to the first step without any, and moves `*from` on. */
static void load_columns(planner *plan, const hr_wild_part *part, column *from)
{
    const hr_wild_step *steps = plan->wildcards->steps.at;
    plan->column_count = 0;
    while (from->step < part->end_step && plan->column_count < MOST_COLUMNS) {
        if (!has_columns(&steps[from->step])) {
            from->step++;
            return;
        }
        plan->columns[plan->column_count++] =
            describe_column(plan->wildcards, from->step, from->offset);
        if (++from->offset == steps[from->step].max)
            *from = (column){.step = from->step + 1};
    }
}

/* ---- Windows --------------------------------------------------------------------------------- */

/* Improves on `best` with the windows that begin at `start`. True if none could do much better. */
static bool try_windows(const planner *plan, uint32_t start, uint32_t end, window *best)
{
    /* By the number of mismatches so far. */
    double variants[MOST_ALLOWANCE + 1] = {1};
    double chances[MOST_ALLOWANCE + 1] = {1};
    double all_variants = 0;
    double checks = 0;
    uint32_t longest = HR_MIN(end - start, plan->longest);
    for (uint32_t length = 1; length <= longest; length++) {
        const column *next = &plan->columns[start + length - 1];
        all_variants = checks = 0;
        for (uint32_t k = best->allowance + 1; k-- > 0;) {
            variants[k] *= next->members;
            chances[k] *= next->chance;
            if (k > 0) {
                variants[k] += variants[k - 1] * (plan->symbols - next->members);
                chances[k] += chances[k - 1] * (1 - next->chance);
            }
            all_variants += variants[k];
            checks += chances[k] * CHECK_EVERYWHERE;
        }
        if (length > 1 && all_variants > plan->most_variants)
            return false;
        if (all_variants + checks < best->cost ||
            (all_variants + checks == best->cost && length > best->length))
            *best = (window){start, length, best->allowance, all_variants + checks};
    }
    return all_variants == 1 && checks < NEGLIGIBLE;
}

static window best_window(const planner *plan, uint32_t start, uint32_t end, uint32_t allowance)
{
    window best = {.allowance = allowance, .cost = __builtin_inf()};
    while (start < end && !try_windows(plan, start, end, &best))
        start++;
    return best;
}

/* The bits that a base in this column tells, roughly. */
static uint32_t weight_of(const column *at)
{
    return at->members <= 2 ? 3 - at->members : 0;
}

/* Cuts the columns into `count` segments, and gives the cost of their windows. */
static double cut_into_segments(planner *plan, uint32_t count)
{
    enum { WEIGHT_OF_MISMATCH = 4 }; /* what a segment needs to make up for allowing one more */
    uint32_t spare = plan->wildcards->options.mismatches + 1 - count;
    double weight = -(double)spare * WEIGHT_OF_MISMATCH;
    for (uint32_t i = 0; i < plan->column_count; i++)
        weight += weight_of(&plan->columns[i]);

    double cost = 0;
    uint32_t end = 0;
    for (uint32_t left = count; left > 0; left--) {
        uint32_t allowance = spare / left;
        uint32_t start = end;
        double share = weight / left;
        double taken = -(double)allowance * WEIGHT_OF_MISMATCH;
        do
            taken += weight_of(&plan->columns[end++]);
        while (end + left <= plan->column_count && (left == 1 || taken + 1 < share));
        plan->windows[count - left] = best_window(plan, start, end, allowance);
        cost += plan->windows[count - left].cost;
        weight -= taken;
        spare -= allowance;
    }
    return cost;
}

/* Leaves the cheapest cut in plan->windows, and gives the number of its segments. */
static uint32_t choose_segments(planner *plan)
{
    uint32_t most = plan->wildcards->options.mismatches + 1;
    uint32_t best = most;
    double best_cost = cut_into_segments(plan, most);
    for (uint32_t count = most - 1; count * (MOST_ALLOWANCE + 1) >= most; count--) {
        if (best_cost < most + 1)
            return best; /* literal windows, and hardly a check */
        double cost = cut_into_segments(plan, count);
        if (cost < best_cost) {
            best_cost = cost;
            best = count;
        }
    }
    if (most > 1)
        cut_into_segments(plan, best);
    return best;
}

/* ---- Expansion ------------------------------------------------------------------------------- */

typedef struct {
    hr_wild_anchor anchor;
    uint32_t length;
    column columns[HR_LONGEST_ANCHOR];
    uint8_t spelling[HR_LONGEST_ANCHOR];
} expansion;

static expansion begin_expansion(const planner *plan, uint32_t part, window chosen)
{
    const column *first = &plan->columns[chosen.start];
    expansion made = {.anchor = {part, first->step, first->offset}, .length = chosen.length};
    memcpy(made.columns, first, chosen.length * sizeof *first);
    return made;
}

static bool add_anchor(planner *plan, const expansion *from)
{
    const hayrake_allocator *allocator = &plan->wildcards->options.allocator;
    hr_wild_anchor *anchor = HR_EXTEND(allocator, &plan->wildcards->anchors, 1);
    size_t *length = HR_EXTEND(allocator, &plan->lengths, 1);
    uint8_t *spelling = HR_EXTEND(allocator, &plan->spellings, from->length);
    if (!anchor || !length || !spelling)
        return false;
    *anchor = from->anchor;
    *length = from->length;
    memcpy(spelling, from->spelling, from->length);
    return true;
}

/* Adds every way to spell the columns from `at` on with at most `allowance` mismatches. */
static bool expand(planner *plan, expansion *from, uint32_t at, uint32_t allowance)
{
    const hayrake_wildcards *wildcards = plan->wildcards;
    bool bases = wildcards->options.syntax == HAYRAKE_MOTIFS;
    for (; at < from->length && allowance == 0 && from->columns[at].members == 1; at++) {
        const hr_wild_step *step = &wildcards->steps.at[from->columns[at].step];
        if (step->kind == HR_STEP_SET)
            break;
        const uint8_t *literals = bases ? wildcards->masks.at : wildcards->values.at;
        from->spelling[at] = literals[step->first + from->columns[at].offset];
    }
    if (at == from->length)
        return add_anchor(plan, from);
    for (uint32_t i = 0; i < plan->symbols; i++) {
        from->spelling[at] = (uint8_t)(bases ? 1U << i : i);
        uint32_t missed = !admits(wildcards, &from->columns[at], from->spelling[at]);
        if (missed <= allowance && !expand(plan, from, at + 1, allowance - missed))
            return false;
    }
    return true;
}

/* ---- Parts ----------------------------------------------------------------------------------- */

static hayrake_status anchor_motif(planner *plan, uint32_t index)
{
    const hr_wild_part *part = &plan->wildcards->parts.at[index];
    load_columns(plan, part, &(column){.step = part->first_step});
    uint32_t segments = choose_segments(plan);
    for (uint32_t i = 0; i < segments; i++) {
        expansion from = begin_expansion(plan, index, plan->windows[i]);
        if (!expand(plan, &from, 0, plan->windows[i].allowance))
            return HAYRAKE_ERROR_MEMORY;
    }
    return HAYRAKE_OK;
}

/* Makes the anchor added last, which is a run, a member of the one with its spelling. */
static bool share_run(planner *plan, const expansion *from)
{
    hayrake_wildcards *wildcards = plan->wildcards;
    uint16_t *run = &plan->runs[from->length - 1][from->spelling[0]];
    if (*run == 0) {
        wildcards->anchors.at[wildcards->anchors.count - 1] =
            (hr_wild_anchor){.part = HR_NONE, .step = wildcards->run_count++};
        *run = (uint16_t)wildcards->run_count;
    } else {
        wildcards->anchors.count--;
        plan->lengths.count--;
        plan->spellings.count -= from->length;
    }
    wildcards->parts.at[from->anchor.part].member = (uint32_t)wildcards->run_members.count;
    hr_run_member *member = HR_EXTEND(&wildcards->options.allocator, &wildcards->run_members, 1);
    if (member)
        *member = (hr_run_member){from->anchor, *run - 1U};
    return member != NULL;
}

static hayrake_status anchor_signature(planner *plan, uint32_t index, hayrake_error *error)
{
    hr_wild_part *part = &plan->wildcards->parts.at[index];
    expansion from = {0};
    double best_cost = __builtin_inf();
    column next = {.step = part->first_step};
    while (next.step < part->end_step && best_cost >= 1 + NEGLIGIBLE) {
        load_columns(plan, part, &next);
        window found = best_window(plan, 0, plan->column_count, 0);
        if (found.cost < best_cost) {
            best_cost = found.cost;
            from = begin_expansion(plan, index, found);
        }
    }
    if (from.length == 0)
        return hr_fail(error, HAYRAKE_ERROR_PATTERN, part->pattern,
                       "each section of a signature needs a byte outside parentheses");
    part->lead = from.anchor.offset;
    for (uint32_t step = part->first_step; step < from.anchor.step; step++)
        part->lead += plan->wildcards->steps.at[step].max;
    size_t before = plan->lengths.count;
    if (!expand(plan, &from, 0, 0))
        return HAYRAKE_ERROR_MEMORY;
    bool is_run = plan->lengths.count == before + 1 &&
                  memcmp(from.spelling, from.spelling + 1, from.length - 1) == 0;
    return !is_run || share_run(plan, &from) ? HAYRAKE_OK : HAYRAKE_ERROR_MEMORY;
}

static hayrake_status compile_anchors(planner *plan, hayrake_error *error)
{
    hayrake_wildcards *wildcards = plan->wildcards;
    hayrake_options options = {.size = sizeof options, .allocator = wildcards->options.allocator};
    HR_ARRAY(const char *) spellings;
    if (!HR_NEW(&options.allocator, &spellings, plan->lengths.count))
        return HAYRAKE_ERROR_MEMORY;
    for (size_t i = 0, at = 0; i < spellings.count; at += plan->lengths.at[i++])
        spellings.at[i] = (const char *)plan->spellings.at + at;
    hayrake_status status = hayrake_compile(spellings.at, plan->lengths.at, spellings.count,
                                            &options, &wildcards->matcher, error);
    hr_free_array(&options.allocator, &spellings);
    if (status == HAYRAKE_ERROR_LIMIT)
        hr_fail(error, status, HAYRAKE_NO_PATTERN,
                "the patterns expand past the limits of a matcher; split the set");
    return status;
}

hayrake_status hr_build_anchors(hayrake_wildcards *wildcards, hayrake_error *error)
{
    const hayrake_allocator *allocator = &wildcards->options.allocator;
    planner *plan = hr_allocate(allocator, sizeof *plan);
    if (!plan)
        return HAYRAKE_ERROR_MEMORY;
    bool motifs = wildcards->options.syntax == HAYRAKE_MOTIFS;
    uint32_t share = VARIANTS_IN_ALL / ((uint32_t)wildcards->parts.count + 1);
    memset(plan, 0, offsetof(planner, columns));
    plan->wildcards = wildcards;
    plan->symbols = motifs ? 5 : 256;
    plan->longest = motifs ? HR_LONGEST_ANCHOR : LONGEST_BYTE_ANCHOR;
    plan->most_variants = HR_MAX(HR_MIN(share, MOST_VARIANTS), FEWEST_VARIANTS);

    hayrake_status status = HAYRAKE_OK;
    for (uint32_t part = 0; part < wildcards->parts.count && status == HAYRAKE_OK; part++)
        status = motifs ? anchor_motif(plan, part) : anchor_signature(plan, part, error);
    if (status == HAYRAKE_OK)
        status = compile_anchors(plan, error);
    hr_free_array(allocator, &plan->spellings);
    hr_free_array(allocator, &plan->lengths);
    hr_release(allocator, plan, sizeof *plan);
    return status;
}
