#include "wildcard/signature.h"

#include "wildcard/signature_offset.h"
#include "wildcard/signature_parts.h"

/* ClamAV reads a shorter {n} as that many ??. Any other gap ends a *section*. */
enum { SECTION_GAP = 128 };

/* The modifiers, each with the bit of its place here. */
static const char MODIFIER_LETTERS[] = "iwaf";
enum { ANY_CASE = 1 << 0, WIDE = 1 << 1, ASCII = 1 << 2, FULL_WORD = 1 << 3 };

/* ---- Bytes ----------------------------------------------------------------------------------- */

/* A half of a byte as NIBBLE, its mask in bits 4-7 and its value in bits 0-3; else 0. */
static unsigned nibble_at(const hr_parser *p, const char *at)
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
static bool read_bytes(hr_parser *p)
{
    size_t digits = 0;
    while (nibble_at(p, p->at + digits))
        digits++;
    if (digits == 0 || digits % 2 == 1) {
        p->at += digits;
        return hr_refuse(p, digits ? "a byte needs two hexadecimal digits"
                                   : "expected a hexadecimal digit or a wildcard");
    }
    size_t index = p->wildcards->values.count;
    size_t width = p->modifiers & WIDE ? 2 : 1;
    if (!hr_allocated(p, hr_extend_pool(p->wildcards, digits / 2 * width)))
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

/* ---- Gaps ------------------------------------------------------------------------------------ */

/* Whether the gap that starts at `at` ends a section. A malformed one is refused in its turn. */
static bool ends_section(const hr_parser *p, const char *at)
{
    if (at == p->end || *at == '*')
        return true;
    hr_parser ahead = {.text = p->text, .at = at, .end = p->end};
    uint64_t width = 0;
    return hr_takes(&ahead, "{") &&
           !(hr_read_number(&ahead, &width) && width < SECTION_GAP && hr_sees(&ahead, '}'));
}

static bool parse_gap(hr_parser *p)
{
    bool new_section = ends_section(p, p->at);
    hr_gap gap = {0, HR_UNBOUNDED};
    if (*p->at++ == '{' && !hr_read_range(p, "}", &gap))
        return false;
    if (new_section)
        p->section = p->at;
    hr_widen_gap(p, gap);
    return true;
}

static bool read_distance(hr_parser *p, hr_gap *distance)
{
    p->at++;
    return hr_read_range(p, "]", distance) &&
           (distance->max <= HR_FARTHEST_NEIGHBOUR ||
            hr_refuse(p, "[x-y] reaches at most 32 bytes; use {n-m}"));
}

/* The byte that was read last into the pool is a neighbour: no part of the match, as in ClamAV. */
static bool add_neighbour(hr_parser *p, hr_step_kind kind, hr_gap distance)
{
    return hr_add_step(p,
                       (hr_wild_step){(uint8_t)kind, .near = (uint8_t)distance.min,
                                      .far = (uint8_t)distance.max, .first = hr_pool_size(p) - 1});
}

/* As in ClamAV, the modifiers w and f make [x-y] a plain gap. */
static bool takes_neighbours(const hr_parser *p)
{
    return !(p->modifiers & (WIDE | FULL_WORD));
}

/* HEX[x-y]aa at the end of a section. Anywhere else the brackets are a plain gap. */
static bool parse_brackets(hr_parser *p)
{
    hr_gap distance;
    if (p->at == p->section)
        return hr_refuse(p, "[x-y] needs bytes on both sides");
    if (!read_distance(p, &distance))
        return false;
    if (takes_neighbours(p) && nibble_at(p, p->at) && nibble_at(p, p->at + 1) &&
        ends_section(p, p->at + 2))
        return read_bytes(p) && add_neighbour(p, HR_STEP_AHEAD, distance);
    hr_widen_gap(p, distance);
    return true;
}

/* Plain bytes, or aa[x-y] at the start of a section. */
static bool parse_bytes(hr_parser *p)
{
    uint32_t first = hr_pool_size(p);
    if (!read_bytes(p))
        return false;
    if (takes_neighbours(p) && p->at - p->section == 2 && hr_sees(p, '[')) {
        hr_gap distance;
        return read_distance(p, &distance) &&
               (!ends_section(p, p->at) || hr_refuse(p, "[x-y] needs bytes on both sides")) &&
               add_neighbour(p, HR_STEP_BEHIND, distance);
    }
    uint32_t width = hr_pool_size(p) - first;
    return hr_add_step(p,
                       (hr_wild_step){HR_STEP_BYTES, .min = width, .max = width, .first = first});
}

/* ---- Alternatives and classes ---------------------------------------------------------------- */

static bool parse_alternative(hr_parser *p)
{
    uint32_t first = hr_pool_size(p);
    while (!hr_sees(p, '|') && !hr_sees(p, ')')) {
        hr_gap gap;
        if (p->at == p->end)
            return hr_refuse(p, "the alternatives lack their closing parenthesis");
        if (!hr_takes(p, "{")) {
            if (!read_bytes(p))
                return false;
            continue;
        }
        if (!hr_read_range(p, "}", &gap))
            return false;
        if (gap.min != gap.max || gap.max >= SECTION_GAP)
            return hr_refuse(p, "a gap in an alternative must be one of {0} to {127}");
        if (!hr_allocated(p, hr_extend_pool(p->wildcards, (size_t)gap.max)))
            return false;
    }
    hr_alternative *added = HR_ADD_ITEM(p, alternatives);
    if (added)
        *added = (hr_alternative){first, hr_pool_size(p) - first};
    return hr_allocated(p, added);
}

/* Alternatives of one byte each become a set, which a piece can take in. */
static bool add_as_set(hr_parser *p, hr_wild_step step)
{
    hayrake_wildcards *wildcards = p->wildcards;
    uint8_t set[HR_SET_BYTES] = {0};
    for (uint32_t i = 0; i < step.count; i++) {
        uint32_t index = wildcards->alternatives.at[step.first + i].first;
        for (unsigned byte = 0; byte < 256; byte++)
            if ((byte & wildcards->masks.at[index]) == wildcards->values.at[index])
                hr_set_bit(set, byte);
    }
    wildcards->alternatives.count = step.first;
    return hr_add_set(p, set, step.kind == HR_STEP_NONE_OF, false);
}

static bool parse_alternatives(hr_parser *p, bool negated, bool or_edge)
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
        return hr_refuse(p, "the alternatives are all empty");
    if (negated && step.min != step.max)
        return hr_refuse(p, "negated alternatives must have equal lengths");
    return step.min == 1 && step.max == 1 ? add_as_set(p, step) : hr_add_step(p, step);
}

static bool add_line_end(hr_parser *p)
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

static bool add_boundary(hr_parser *p, hr_step_kind kind, hr_boundary boundary)
{
    if (boundary == HR_NO_ALNUM && p->modifiers & WIDE)
        boundary = HR_NO_WIDE_ALNUM;
    return hr_add_step(p, (hr_wild_step){(uint8_t)kind, .first = boundary});
}

/* Inside a section a boundary takes its bytes, or else an end of the text. */
static bool add_inner_boundary(hr_parser *p, hr_boundary boundary, bool negated, bool leads)
{
    if (boundary == HR_LINE_END && !negated)
        return hr_add_gap(p, false) && add_line_end(p);
    uint8_t set[HR_SET_BYTES] = {0};
    bool either_side = boundary == HR_BEFORE_WORD && !leads;
    for (unsigned byte = 0; byte < 256; byte++)
        if (hr_is_boundary(boundary, byte) || (either_side && hr_is_boundary(HR_AFTER_WORD, byte)))
            hr_set_bit(set, byte);
    return hr_add_set(p, set, negated, !negated);
}

/* At either end of a section, (B), (L) and (W) are no part of the match: offsets and gaps are
 * measured as if they were not there. ClamAV makes an exception of one that leads with !. */
static bool parse_parentheses(hr_parser *p)
{
    bool leads = p->at == p->section;
    bool negated = hr_takes(p, "!");
    if (!hr_takes(p, "("))
        return hr_refuse(p, "expected ( after !");
    hr_boundary boundary = HR_BEFORE_WORD;
    if (hr_takes(p, "L)"))
        boundary = HR_LINE_END;
    else if (hr_takes(p, "W)"))
        boundary = HR_NO_ALNUM;
    else if (!hr_takes(p, "B)"))
        return parse_alternatives(p, negated, false);

    if (leads && !negated)
        return add_boundary(p, HR_STEP_START, boundary);
    if (!leads && ends_section(p, p->at))
        return add_boundary(p, negated ? HR_STEP_NO_END : HR_STEP_END,
                            boundary == HR_BEFORE_WORD ? HR_AFTER_WORD : boundary);
    return add_inner_boundary(p, boundary, negated, leads);
}

/* ---- The whole ------------------------------------------------------------------------------- */

/* Takes ::MODIFIERS off the end. */
static bool read_modifiers(hr_parser *p)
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

static bool parse_item(hr_parser *p)
{
    if (hr_sees(p, '*') || hr_sees(p, '{'))
        return parse_gap(p);
    if (hr_sees(p, '(') || hr_sees(p, '!'))
        return parse_parentheses(p);
    return hr_sees(p, '[') ? parse_brackets(p) : parse_bytes(p);
}

/* Adds the parts of the pattern in one width. */
static bool parse_pattern(hr_parser *p)
{
    bool full_word = p->modifiers & FULL_WORD;
    if (!hr_parse_offset(p) || (full_word && !add_boundary(p, HR_STEP_START, HR_NO_ALNUM)))
        return false;
    p->body = p->section = p->at;
    do {
        if (!parse_item(p))
            return false;
    } while (p->at < p->end);
    return hr_add_gap(p, true) && (!full_word || add_boundary(p, HR_STEP_END, HR_NO_ALNUM));
}

hayrake_status hr_parse_signature(hayrake_wildcards *wildcards, uint32_t pattern, const char *text,
                                  size_t length, hayrake_error *error)
{
    hr_parser p = {wildcards, pattern, text, text, text + length, .error = error};
    if (!read_modifiers(&p))
        return p.status;
    /* With both w and a, two lists of parts have the one id. */
    if (p.modifiers & WIDE && p.modifiers & ASCII) {
        hr_parser narrow = p;
        narrow.modifiers &= ~(unsigned)WIDE;
        if (!parse_pattern(&narrow))
            return narrow.status;
    }
    parse_pattern(&p);
    return p.status;
}
