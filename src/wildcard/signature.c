#include "wildcard/signature.h"

enum {
    /* A gap inside a part spares one side its piece, but every check then covers that much more
     * text, and that many more positions. */
    WIDEST_INNER_GAP = 4096,
    MOST_INNER_SLACK = 256,
    /* ClamAV reads a shorter {n} as that many ??. Any other gap ends a *section*. */
    SECTION_GAP = 128,
    /* A scanner holds back this much text for an offset from the end. */
    FARTHEST_FROM_END = 64 << 20
};

/* Sums of such numbers cannot overflow. */
#define LARGEST_NUMBER (UINT64_C(1) << 56)

/* The modifiers, each with the bit of its place here. */
static const char MODIFIER_LETTERS[] = "iwaf";
enum { ANY_CASE = 1 << 0, WIDE = 1 << 1, ASCII = 1 << 2, FULL_WORD = 1 << 3 };

typedef struct {
    hayrake_wildcards *wildcards;
    uint32_t pattern;
    const char *text, *at, *end;
    const char *body;    /* after the offset */
    const char *section; /* where the current one starts */
    hr_gap gap;          /* read, and not yet added */
    uint64_t slack;      /* of the current part */
    unsigned modifiers;
    hayrake_status status;
    hayrake_error *error;
} parser;

/* Every function below that gives false has set the status. */
static bool refuse(parser *p, const char *fault)
{
    p->status = hr_fail(p->error, HAYRAKE_ERROR_PATTERN, p->pattern, "%s, at character %zu of %s",
                        fault, (size_t)(p->at - (p->body ? p->body : p->text)) + 1,
                        p->body ? "the body" : "the offset");
    return false;
}

static bool allocated(parser *p, bool success)
{
    if (!success)
        p->status = HAYRAKE_ERROR_MEMORY;
    return success;
}

#define EXTEND(p, array) HR_EXTEND(&(p)->wildcards->options.allocator, &(p)->wildcards->array, 1)

/* Adds `count` zeroed values and masks. */
static bool extend_pool(hayrake_wildcards *wildcards, size_t count)
{
    const hayrake_allocator *allocator = &wildcards->options.allocator;
    uint8_t *values = HR_EXTEND(allocator, &wildcards->values, count);
    uint8_t *masks = HR_EXTEND(allocator, &wildcards->masks, count);
    if (!values || !masks)
        return false;
    memset(values, 0, count);
    memset(masks, 0, count);
    return true;
}

/* ---- Tokens ---------------------------------------------------------------------------------- */

static bool sees(const parser *p, char character)
{
    return p->at < p->end && *p->at == character;
}

static bool takes(parser *p, const char *token)
{
    size_t length = strlen(token);
    if ((size_t)(p->end - p->at) < length || memcmp(p->at, token, length) != 0)
        return false;
    p->at += length;
    return true;
}

static bool sees_digit(const parser *p)
{
    return p->at < p->end && *p->at >= '0' && *p->at <= '9';
}

static bool read_number(parser *p, uint64_t *number)
{
    if (!sees_digit(p))
        return refuse(p, "expected a decimal number");
    for (*number = 0; sees_digit(p); p->at++) {
        *number = *number * 10 + (uint64_t)(*p->at - '0');
        if (*number > LARGEST_NUMBER)
            return refuse(p, "the number is too large");
    }
    return true;
}

/* Reads n, -m, n- or n-m, and the bracket that closes it. */
static bool read_range(parser *p, const char *bracket, hr_gap *range)
{
    bool has_min = !sees(p, '-');
    range->min = 0;
    if (has_min && !read_number(p, &range->min))
        return false;
    range->max = range->min;
    if (takes(p, "-")) {
        range->max = HR_UNBOUNDED;
        if ((!has_min || sees_digit(p)) && !read_number(p, &range->max))
            return false;
    }
    if (range->max < range->min)
        return refuse(p, "the range must give its smaller number first");
    return takes(p, bracket) || refuse(p, "the range lacks its closing bracket");
}

/* A half of a byte as NIBBLE, its mask in bits 4-7 and its value in bits 0-3; else 0. */
static unsigned nibble_at(const parser *p, const char *at)
{
    enum { NIBBLE = 0x100, FIXED = NIBBLE | 0xf0 };
    unsigned character = at < p->end ? (uint8_t)*at : 0;
    if (character - '0' < 10)
        return FIXED | (character - '0');
    if ((character | 0x20) - 'a' < 6)
        return FIXED | ((character | 0x20) - 'a' + 10);
    return character == '?' ? NIBBLE : 0;
}

/* Reads one or more bytes into the pool. A wide one has a zero after it. */
static bool read_bytes(parser *p)
{
    size_t digits = 0;
    while (nibble_at(p, p->at + digits))
        digits++;
    if (digits == 0 || digits % 2 == 1) {
        p->at += digits;
        return refuse(p, digits ? "a byte needs two hexadecimal digits"
                                : "expected a hexadecimal digit or a wildcard");
    }
    size_t index = p->wildcards->values.count;
    size_t width = p->modifiers & WIDE ? 2 : 1;
    if (!allocated(p, extend_pool(p->wildcards, digits / 2 * width)))
        return false;
    uint8_t *values = p->wildcards->values.at;
    uint8_t *masks = p->wildcards->masks.at;
    for (; digits > 0; digits -= 2, p->at += 2, index += width) {
        unsigned high = nibble_at(p, p->at);
        unsigned low = nibble_at(p, p->at + 1);
        values[index] = (uint8_t)(high << 4 | (low & 0x0f));
        masks[index] = (uint8_t)((high & 0xf0) | (low & 0xf0) >> 4);
        if (p->modifiers & ANY_CASE && masks[index] == 0xff && (values[index] | 0x20U) - 'a' < 26) {
            masks[index] = HR_ANY_CASE_MASK;
            values[index] &= HR_ANY_CASE_MASK;
            p->wildcards->any_case = true;
        }
        if (p->modifiers & WIDE)
            masks[index + 1] = 0xff;
    }
    return true;
}

/* ---- Steps and parts ------------------------------------------------------------------------- */

static uint32_t pool_size(const parser *p)
{
    return (uint32_t)p->wildcards->values.count;
}

static bool begin_part(parser *p, uint32_t gap, uint32_t placing)
{
    uint32_t step = (uint32_t)p->wildcards->steps.count;
    hr_wild_part *part = EXTEND(p, parts);
    if (part)
        *part = (hr_wild_part){p->pattern,       step, step, .gap = gap, .placing = placing,
                               .member = HR_NONE};
    p->slack = 0;
    return allocated(p, part);
}

static hr_wild_part *current_part(const parser *p)
{
    return &p->wildcards->parts.at[p->wildcards->parts.count - 1];
}

static bool append_step(parser *p, hr_wild_step step)
{
    hr_wild_step *added = EXTEND(p, steps);
    if (!allocated(p, added))
        return false;
    *added = step;
    current_part(p)->end_step++;
    p->slack += step.max - step.min;
    return true;
}

/* Makes the pending gap a step, or the end of a part. */
static bool add_gap(parser *p, bool last)
{
    hr_gap gap = p->gap;
    p->gap = (hr_gap){0};
    if (gap.max == 0)
        return true;
    bool varies = gap.max > gap.min;
    bool splits =
        gap.max > WIDEST_INNER_GAP || (varies && p->slack + gap.max - gap.min > MOST_INNER_SLACK);
    bool first = current_part(p)->first_step == current_part(p)->end_step;
    if ((first || last) && (varies || splits))
        return refuse(p, "a gap needs bytes on both sides");
    if (!splits)
        return append_step(
            p, (hr_wild_step){HR_STEP_GAP, .min = (uint32_t)gap.min, .max = (uint32_t)gap.max});
    hr_gap *added = EXTEND(p, gaps);
    if (!allocated(p, added))
        return false;
    *added = gap;
    return begin_part(p, (uint32_t)p->wildcards->gaps.count - 1, HR_NONE);
}

static bool add_step(parser *p, hr_wild_step step)
{
    return add_gap(p, false) && append_step(p, step);
}

static bool add_set(parser *p, const uint8_t *set, bool negated, bool or_edge)
{
    uint32_t first = pool_size(p);
    if (!allocated(p, extend_pool(p->wildcards, HR_SET_BYTES)))
        return false;
    for (size_t i = 0; i < HR_SET_BYTES; i++)
        p->wildcards->values.at[first + i] = negated ? (uint8_t)~set[i] : set[i];
    return add_step(
        p, (hr_wild_step){HR_STEP_SET, or_edge, .min = !or_edge, .max = 1, .first = first});
}

static void include(uint8_t *set, unsigned byte)
{
    set[byte / 8] |= (uint8_t)(1U << byte % 8);
}

/* ---- Gaps ------------------------------------------------------------------------------------ */

static void widen_gap(parser *p, hr_gap gap)
{
    p->gap.min = HR_MIN(p->gap.min + gap.min, LARGEST_NUMBER);
    bool bounded = p->gap.max != HR_UNBOUNDED && gap.max != HR_UNBOUNDED;
    p->gap.max = bounded ? HR_MIN(p->gap.max + gap.max, LARGEST_NUMBER) : HR_UNBOUNDED;
}

/* Whether the gap that starts at `at` ends a section. A malformed one is refused in its turn. */
static bool ends_section(const parser *p, const char *at)
{
    if (at == p->end || *at == '*')
        return true;
    parser ahead = {.text = p->text, .at = at, .end = p->end};
    uint64_t width = 0;
    return takes(&ahead, "{") &&
           !(read_number(&ahead, &width) && width < SECTION_GAP && sees(&ahead, '}'));
}

static bool parse_gap(parser *p)
{
    bool new_section = ends_section(p, p->at);
    hr_gap gap = {0, HR_UNBOUNDED};
    if (*p->at++ == '{' && !read_range(p, "}", &gap))
        return false;
    if (new_section)
        p->section = p->at;
    widen_gap(p, gap);
    return true;
}

static bool read_distance(parser *p, hr_gap *distance)
{
    p->at++;
    return read_range(p, "]", distance) && (distance->max <= HR_FARTHEST_NEIGHBOUR ||
                                            refuse(p, "[x-y] reaches at most 32 bytes; use {n-m}"));
}

/* The byte that was read last into the pool is a neighbour: no part of the match, as in ClamAV. */
static bool add_neighbour(parser *p, hr_step_kind kind, hr_gap distance)
{
    return add_step(p, (hr_wild_step){(uint8_t)kind, .near = (uint8_t)distance.min,
                                      .far = (uint8_t)distance.max, .first = pool_size(p) - 1});
}

/* As in ClamAV, the modifiers w and f make [x-y] a plain gap. */
static bool takes_neighbours(const parser *p)
{
    return !(p->modifiers & (WIDE | FULL_WORD));
}

/* HEX[x-y]aa at the end of a section. Anywhere else the brackets are a plain gap. */
static bool parse_brackets(parser *p)
{
    hr_gap distance;
    if (p->at == p->section)
        return refuse(p, "[x-y] needs bytes on both sides");
    if (!read_distance(p, &distance))
        return false;
    if (takes_neighbours(p) && nibble_at(p, p->at) && nibble_at(p, p->at + 1) &&
        ends_section(p, p->at + 2))
        return read_bytes(p) && add_neighbour(p, HR_STEP_AHEAD, distance);
    widen_gap(p, distance);
    return true;
}

/* Plain bytes, or aa[x-y] at the start of a section. */
static bool parse_bytes(parser *p)
{
    uint32_t first = pool_size(p);
    if (!read_bytes(p))
        return false;
    if (takes_neighbours(p) && p->at - p->section == 2 && sees(p, '[')) {
        hr_gap distance;
        return read_distance(p, &distance) &&
               (!ends_section(p, p->at) || refuse(p, "[x-y] needs bytes on both sides")) &&
               add_neighbour(p, HR_STEP_BEHIND, distance);
    }
    uint32_t width = pool_size(p) - first;
    return add_step(p, (hr_wild_step){HR_STEP_BYTES, .min = width, .max = width, .first = first});
}

/* ---- Alternatives and classes ---------------------------------------------------------------- */

static bool parse_alternative(parser *p)
{
    uint32_t first = pool_size(p);
    while (!sees(p, '|') && !sees(p, ')')) {
        hr_gap gap;
        if (p->at == p->end)
            return refuse(p, "the alternatives lack their closing parenthesis");
        if (!takes(p, "{")) {
            if (!read_bytes(p))
                return false;
            continue;
        }
        if (!read_range(p, "}", &gap))
            return false;
        if (gap.min != gap.max || gap.max >= SECTION_GAP)
            return refuse(p, "a gap in an alternative must be one of {0} to {127}");
        if (!allocated(p, extend_pool(p->wildcards, (size_t)gap.max)))
            return false;
    }
    hr_alternative *added = EXTEND(p, alternatives);
    if (added)
        *added = (hr_alternative){first, pool_size(p) - first};
    return allocated(p, added);
}

/* Alternatives of one byte each become a set, which a piece can take in. */
static bool add_as_set(parser *p, hr_wild_step step)
{
    hayrake_wildcards *wildcards = p->wildcards;
    uint8_t set[HR_SET_BYTES] = {0};
    for (uint32_t i = 0; i < step.count; i++) {
        uint32_t index = wildcards->alternatives.at[step.first + i].first;
        for (unsigned byte = 0; byte < 256; byte++)
            if ((byte & wildcards->masks.at[index]) == wildcards->values.at[index])
                include(set, byte);
    }
    wildcards->alternatives.count = step.first;
    return add_set(p, set, step.kind == HR_STEP_NONE_OF, false);
}

static bool parse_alternatives(parser *p, bool negated, bool or_edge)
{
    hr_wild_step step = {negated ? HR_STEP_NONE_OF : HR_STEP_ANY_OF, or_edge,
                         .min = or_edge ? 0 : UINT32_MAX,
                         .first = (uint32_t)p->wildcards->alternatives.count};
    do {
        if (!parse_alternative(p))
            return false;
        uint32_t length = p->wildcards->alternatives.at[step.first + step.count++].length;
        step.min = HR_MIN(step.min, length);
        step.max = HR_MAX(step.max, length);
    } while (*p->at++ == '|');
    if (step.max == 0)
        return refuse(p, "the alternatives are all empty");
    if (negated && step.min != step.max)
        return refuse(p, "negated alternatives must have equal lengths");
    return step.min == 1 && step.max == 1 ? add_as_set(p, step) : add_step(p, step);
}

static bool add_line_end(parser *p)
{
    static const char SPELLED_OUT[] = "0a|0d0a)";
    const char *at = p->at;
    const char *end = p->end;
    p->at = SPELLED_OUT;
    p->end = SPELLED_OUT + strlen(SPELLED_OUT);
    bool added = parse_alternatives(p, false, true);
    p->at = at;
    p->end = end;
    return added;
}

static bool add_boundary(parser *p, hr_step_kind kind, hr_boundary boundary)
{
    if (boundary == HR_NO_ALNUM && p->modifiers & WIDE)
        boundary = HR_NO_WIDE_ALNUM;
    return add_step(p, (hr_wild_step){(uint8_t)kind, .first = boundary});
}

/* Inside a section a boundary takes its bytes, or else an end of the text. */
static bool add_inner_boundary(parser *p, hr_boundary boundary, bool negated, bool leads)
{
    if (boundary == HR_LINE_END && !negated)
        return add_gap(p, false) && add_line_end(p);
    uint8_t set[HR_SET_BYTES] = {0};
    bool either_side = boundary == HR_BEFORE_WORD && !leads;
    for (unsigned byte = 0; byte < 256; byte++)
        if (hr_is_boundary(boundary, byte) || (either_side && hr_is_boundary(HR_AFTER_WORD, byte)))
            include(set, byte);
    return add_set(p, set, negated, !negated);
}

/* At either end of a section, (B), (L) and (W) are no part of the match: offsets and gaps are
 * measured as if they were not there. ClamAV makes an exception of one that leads with !. */
static bool parse_parentheses(parser *p)
{
    bool leads = p->at == p->section;
    bool negated = takes(p, "!");
    if (!takes(p, "("))
        return refuse(p, "expected ( after !");
    hr_boundary boundary = HR_BEFORE_WORD;
    if (takes(p, "L)"))
        boundary = HR_LINE_END;
    else if (takes(p, "W)"))
        boundary = HR_NO_ALNUM;
    else if (!takes(p, "B)"))
        return parse_alternatives(p, negated, false);

    if (leads && !negated)
        return add_boundary(p, HR_STEP_START, boundary);
    if (!leads && ends_section(p, p->at))
        return add_boundary(p, negated ? HR_STEP_NO_END : HR_STEP_END,
                            boundary == HR_BEFORE_WORD ? HR_AFTER_WORD : boundary);
    return add_inner_boundary(p, boundary, negated, leads);
}

/* ---- The whole ------------------------------------------------------------------------------- */

/* Reads an offset up to its shift. */
static bool read_placing(parser *p, hr_placing *placing)
{
    static const struct {
        const char *token;
        hr_offset_base base;
    } BASES[] = {{"EOF-", HR_BEFORE_END},     {"EP+", HR_AFTER_ENTRY},   {"EP-", HR_BEFORE_ENTRY},
                 {"SL+", HR_IN_LAST_SECTION}, {"SE", HR_ALL_OF_SECTION}, {"S", HR_IN_SECTION}};
    bool programs = p->wildcards->options.flags & HAYRAKE_PROGRAM_OFFSETS;
    size_t known = programs ? sizeof BASES / sizeof *BASES : 1;
    for (size_t i = 0; i < known && placing->base == HR_FROM_START; i++)
        if (takes(p, BASES[i].token))
            placing->base = BASES[i].base;
    if (placing->base == HR_FROM_START && !sees_digit(p))
        return refuse(p, programs ? "expected *, or N, EOF-N, EP+N, EP-N, Sx+N, SEx or SL+N with "
                                    "an optional ,SHIFT"
                                  : "expected *, N, N,SHIFT, EOF-N or EOF-N,SHIFT");
    if (placing->base == HR_ALL_OF_SECTION)
        return read_number(p, &placing->section);
    if (placing->base == HR_IN_SECTION &&
        !(read_number(p, &placing->section) && (takes(p, "+") || refuse(p, "expected +"))))
        return false;
    return read_number(p, &placing->offset);
}

/* Reads what comes before the colon, and begins the first part. */
static bool parse_offset(parser *p)
{
    if (!memchr(p->at, ':', (size_t)(p->end - p->at)) || takes(p, "*:"))
        return begin_part(p, HR_NONE, HR_NONE);
    hr_placing placing = {.base = HR_FROM_START};
    if (!read_placing(p, &placing) || (takes(p, ",") && !read_number(p, &placing.shift)))
        return false;
    if (!takes(p, ":"))
        return refuse(p, "expected a decimal digit");
    if (placing.base == HR_BEFORE_END && placing.offset > FARTHEST_FROM_END) {
        p->status = hr_fail(p->error, HAYRAKE_ERROR_LIMIT, p->pattern,
                            "the offset is past the limit of 64 MiB from the end");
        return false;
    }
    if (placing.base == HR_BEFORE_END)
        p->wildcards->farthest_from_end =
            HR_MAX(p->wildcards->farthest_from_end, (uint32_t)placing.offset);
    hr_placing *added = EXTEND(p, placings);
    if (!allocated(p, added))
        return false;
    *added = placing;
    return begin_part(p, HR_NONE, (uint32_t)p->wildcards->placings.count - 1);
}

/* Takes ::MODIFIERS off the end. */
static bool read_modifiers(parser *p)
{
    const char *letters = p->end;
    while (letters > p->text && letters[-1] != ':')
        letters--;
    if (letters - p->text < 2 || letters[-2] != ':')
        return true;
    for (const char *at = letters; at < p->end; at++) {
        const char *letter = memchr(MODIFIER_LETTERS, *at, strlen(MODIFIER_LETTERS));
        if (!letter) {
            p->status = hr_fail(p->error, HAYRAKE_ERROR_PATTERN, p->pattern,
                                "the modifiers after :: are i, w, a and f");
            return false;
        }
        p->modifiers |= 1U << (letter - MODIFIER_LETTERS);
    }
    p->end = letters - 2;
    return true;
}

static bool parse_item(parser *p)
{
    if (sees(p, '*') || sees(p, '{'))
        return parse_gap(p);
    if (sees(p, '(') || sees(p, '!'))
        return parse_parentheses(p);
    return sees(p, '[') ? parse_brackets(p) : parse_bytes(p);
}

/* Adds the parts of the pattern in one width. */
static bool parse_pattern(parser *p)
{
    bool full_word = p->modifiers & FULL_WORD;
    if (!parse_offset(p) || (full_word && !add_boundary(p, HR_STEP_START, HR_NO_ALNUM)))
        return false;
    p->body = p->section = p->at;
    do {
        if (!parse_item(p))
            return false;
    } while (p->at < p->end);
    return add_gap(p, true) && (!full_word || add_boundary(p, HR_STEP_END, HR_NO_ALNUM));
}

hayrake_status hr_parse_signature(hayrake_wildcards *wildcards, uint32_t pattern, const char *text,
                                  size_t length, hayrake_error *error)
{
    parser p = {wildcards, pattern, text, text, text + length, .error = error};
    if (!read_modifiers(&p))
        return p.status;
    /* With both w and a, two lists of parts have the one id. */
    if (p.modifiers & WIDE && p.modifiers & ASCII) {
        parser narrow = p;
        narrow.modifiers &= ~(unsigned)WIDE;
        if (!parse_pattern(&narrow))
            return narrow.status;
    }
    parse_pattern(&p);
    return p.status;
}

hayrake_status hr_end_signatures(hayrake_wildcards *wildcards, hayrake_error *error)
{
    for (size_t i = 0; i < wildcards->parts.count; i++) {
        const hr_wild_part *part = &wildcards->parts.at[i];
        uint64_t min = 0;
        uint64_t max = 0;
        for (uint32_t step = part->first_step; step < part->end_step; step++) {
            min += wildcards->steps.at[step].min;
            max += wildcards->steps.at[step].max;
        }
        if (max > HAYRAKE_MAX_PATTERN_BYTES)
            return hr_fail(error, HAYRAKE_ERROR_LIMIT, part->pattern,
                           "the pattern spans more than the limit of 16 MiB between long gaps");
        wildcards->widest = HR_MAX(wildcards->widest, (uint32_t)max);
        wildcards->slack = HR_MAX(wildcards->slack, (uint32_t)(max - min));
    }
    wildcards->widest += HR_FARTHEST_NEIGHBOUR + 1;
    return extend_pool(wildcards, HR_LOAD_MARGIN) ? HAYRAKE_OK : HAYRAKE_ERROR_MEMORY;
}
