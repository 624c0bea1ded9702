#include "text/fold.h"

/* The output for one character or group, as it grows. */
typedef struct {
    const hr_folder *folder;
    uint32_t flags;
    uint8_t *out;
    uint32_t length, codes;
    uint32_t row_bytes;
    bool ignored;     /* some part was */
    bool after_noise; /* a mark here would be attached to noise */
    bool starts_with_mark;
} output;

/* Which of the user's lists still apply to a part. */
enum { MAY_MAP = 1, MAY_IGNORE = 2 };

HR_INLINE void fold_code(output *to, uint32_t code, unsigned lists);

/* ---- Stray bytes ---- */

static uint32_t escape(uint8_t byte, uint8_t *out)
{
    out[0] = (uint8_t)(0xC0 | (byte >> 6 & 1));
    out[1] = (uint8_t)(0x80 | (byte & 0x3F));
    return 2;
}

size_t hr_unescape(uint8_t *folded, size_t length)
{
    size_t kept = 0;
    for (size_t at = 0; at < length; at++) {
        uint8_t byte = folded[at];
        if ((byte & 0xFE) == 0xC0)
            byte = (uint8_t)(folded[++at] | (byte & 1) << 6);
        folded[kept++] = byte;
    }
    return kept;
}

/* A surrogate folds as its three stray bytes do, so one key serves scanners of both kinds. */
static hr_folded escape_all(const uint8_t *bytes, uint32_t count, uint8_t *out)
{
    uint32_t length = 0;
    for (uint32_t i = 0; i < count; i++)
        length += escape(bytes[i], out + length);
    return (hr_folded){
        .original = count, .length = length, .fate = HR_KEPT, .is_plain = count == 1};
}

/* ---- The user's lists ---- */

uint32_t hr_single_case_fold(uint32_t flags, uint32_t code)
{
    if (code < 0x80 || !(flags & HAYRAKE_IGNORE_CASE))
        return flags & HR_CASE_FLAGS ? hr_lower_ascii(code) : code;
    uint32_t parts[HR_MAX_PARTS];
    return hr_map(code, HR_TO_CASE_FOLD, parts) == 1 ? parts[0] : code;
}

/* The listing with the character's own row, or else that of its case fold; or NULL. */
static const hr_listing *row_of(const hr_folder *folder, uint32_t flags, uint32_t code)
{
    const hr_listing *listing = hr_listing_of(folder, code);
    if (listing && listing->row == HR_OWN_ROW)
        return listing;
    if (!(flags & HR_CASE_FLAGS))
        return NULL;
    listing = hr_listing_of(folder, hr_single_case_fold(flags, code));
    return listing && listing->row != HR_NO_ROW ? listing : NULL;
}

static bool is_listed_as_ignored(const hr_folder *folder, uint32_t code)
{
    const hr_listing *listing = hr_listing_of(folder, code);
    return listing && listing->ignored;
}

// NOLINTBEGIN(misc-no-recursion): no option applies twice, so the depth is a handful

/* This and the next two return whether they have dealt with the character. */
static bool apply_lists(output *to, uint32_t code, unsigned lists)
{
    const hr_folder *folder = to->folder;
    bool may_skip = !(to->flags & HR_KEEP_IGNORED);
    const hr_listing *row = lists & MAY_MAP ? row_of(folder, to->flags, code) : NULL;
    if (row && (row->length > 0 || may_skip) && to->row_bytes + row->length <= HR_MAX_MAP_BYTES) {
        to->row_bytes += row->length;
        to->ignored |= row->length == 0;
        for (uint32_t at = 0; at < row->length;) {
            const uint8_t *bytes = folder->replacements.at + row->offset + at;
            hr_character part = hr_utf8_decode(bytes, row->length - at, false);
            fold_code(to, part.code, MAY_IGNORE);
            at += part.length;
        }
        return true;
    }
    bool ignored = may_skip && (lists & MAY_IGNORE) && is_listed_as_ignored(folder, code);
    to->ignored |= ignored;
    return ignored;
}

/* ---- The built-in options ---- */

HR_INLINE void fold_parts(output *to, uint32_t code, hr_mapping mapping, unsigned lists)
{
    uint32_t parts[HR_MAX_PARTS];
    uint32_t count = hr_map(code, mapping, parts);
    for (uint32_t i = 0; i < count; i++)
        fold_code(to, parts[i], lists);
}

/* Lookalikes come before noise, which would take `×` and `⍺`; and before normalize, which would
 * turn `ϲ` into `ς`. But `ſ` is an `s` to normalize, though it looks like an `f`. */
static bool apply_lookalikes(output *to, uint32_t code, unsigned lists)
{
    uint32_t reading = hr_lookalike(code, to->flags & HAYRAKE_IGNORE_CASE);
    uint32_t parts[HR_MAX_PARTS];
    if (reading == 0 || ((to->flags & HAYRAKE_NORMALIZE) &&
                         hr_map(code, HR_TO_DECOMPOSITION, parts) == 1 && parts[0] < 0x80))
        return false;
    fold_code(to, reading, hr_traits(reading) & HR_NOISE ? lists : lists & MAY_MAP);
    return true;
}

static bool apply_noise(output *to, uint32_t traits)
{
    bool is_letter = (to->flags & HAYRAKE_NORMALIZE) && (traits & HR_ONE_LETTER_SYMBOL);
    bool is_noise = ((traits & HR_NOISE) && !is_letter) || ((traits & HR_MARK) && to->after_noise);
    to->ignored |= is_noise;
    /* A mark after a joiner or a selector is attached to what precedes that. */
    to->after_noise |= is_noise && !(traits & HR_INVISIBLE);
    return is_noise;
}

HR_INLINE void write_code(output *to, uint32_t code, uint32_t traits)
{
    to->starts_with_mark |= to->length == 0 && (traits & HR_MARK);
    to->length += hr_utf8_encode(code, to->out + to->length);
    to->codes++;
    to->after_noise = false;
}

HR_INLINE bool applies(const output *to, uint32_t flag, uint32_t traits, uint32_t trait)
{
    return (traits & trait) && (to->flags & flag);
}

/* Case folding and the like do not make a character ignored: `--ignore x` leaves `X` alone. */
static void rewrite(output *to, uint32_t code, uint32_t traits, unsigned lists)
{
    if (applies(to, HAYRAKE_IGNORE_ACCENTS, traits, HR_ACCENT) ||
        applies(to, HAYRAKE_NORMALIZE, traits, HR_EMOJI_SELECTOR) ||
        (applies(to, HAYRAKE_LOOKALIKES, traits, HR_LOOKS_ALIKE) &&
         apply_lookalikes(to, code, lists)))
        return;
    if (applies(to, HAYRAKE_LOOSE_SPACES, traits, HR_WHITE_SPACE) && code != ' ') {
        fold_code(to, ' ', lists);
    } else if ((to->flags & HAYRAKE_IGNORE_NOISE) && apply_noise(to, traits)) {
        return;
    } else if (applies(to, HAYRAKE_NORMALIZE, traits, HR_DECOMPOSES)) {
        fold_parts(to, code, HR_TO_DECOMPOSITION, lists);
    } else if (applies(to, HAYRAKE_IGNORE_ACCENTS, traits, HR_STROKED)) {
        fold_parts(to, code, HR_TO_UNSTROKED, lists & MAY_MAP);
    } else if (code >= 0x80 && applies(to, HAYRAKE_IGNORE_CASE, traits, HR_CASE_FOLDS)) {
        fold_parts(to, code, HR_TO_CASE_FOLD, lists & MAY_MAP);
    } else {
        write_code(to, to->flags & HR_CASE_FLAGS ? hr_lower_ascii(code) : code, traits);
    }
}

HR_INLINE void fold_code(output *to, uint32_t code, unsigned lists)
{
    if (to->folder->listings.count > 0 && apply_lists(to, code, lists))
        return;
    uint32_t traits = hr_traits(code);
    if (traits & (to->folder->changing | HR_MARK))
        rewrite(to, code, traits, lists);
    else
        write_code(to, to->flags & HR_CASE_FLAGS ? hr_lower_ascii(code) : code, traits);
}

// NOLINTEND(misc-no-recursion)

/* ---- Neighbours ---- */

bool hr_find_base(const hr_original *text, uint64_t *offset)
{
    uint64_t at = *offset;
    for (int passed = 0; passed < HR_MOST_MARKS && at > text->start; passed++) {
        at = hr_character_start(text, at - 1);
        if (!(hr_traits(hr_character_at(text, at).code) & (HR_MARK | HR_INVISIBLE))) {
            *offset = at;
            return true;
        }
    }
    return false;
}

static bool is_code_point(uint32_t code)
{
    return code < HR_STRAY_BYTE && !hr_is_surrogate(code);
}

/* Uses the output's room, which is still empty, to try the base. */
static bool is_attached_to_noise(output trial, const hr_original *text, uint64_t offset)
{
    if (!hr_find_base(text, &offset))
        return false;
    uint32_t base = hr_character_at(text, offset).code;
    if (is_code_point(base))
        fold_code(&trial, base, MAY_MAP | MAY_IGNORE);
    return trial.after_noise;
}

/* A group is decomposed before the lists apply, so it leaves out what they name as it stands. */
static bool may_be_grouped(const output *to, uint32_t code, uint32_t traits)
{
    return !(traits & HR_DECOMPOSES) || to->folder->listings.count == 0 ||
           !(row_of(to->folder, to->flags, code) || is_listed_as_ignored(to->folder, code));
}

/* Where the group ends whose first character ends at `end` and has these traits. That is the end of
 * the text if more may belong to it. */
static uint64_t group_end(const output *to, const hr_original *text, uint64_t end, uint32_t traits)
{
    for (int count = 1; count < HR_MOST_MARKS && end < text->end; count++) {
        hr_character next = hr_character_at(text, end);
        uint32_t next_traits = hr_traits(next.code);
        bool joins =
            (next_traits & HR_NON_STARTER_FIRST) ||
            ((to->flags & HAYRAKE_IGNORE_REPEATS) && hr_continues_syllable(traits, next_traits));
        if (!joins || !may_be_grouped(to, next.code, next_traits))
            break;
        end += next.length;
        traits = next_traits;
    }
    return end;
}

static void fold_group(output *to, const hr_original *text, uint64_t offset, uint64_t end)
{
    uint32_t codes[HR_MAX_PARTS + 2 * HR_MOST_MARKS + HR_MAX_PARTS]; /* a mark has up to 2 parts */
    size_t count = 0;
    while (offset < end) {
        hr_character character = hr_character_at(text, offset);
        count += hr_map(character.code, HR_TO_DECOMPOSITION, codes + count);
        offset += character.length;
    }
    hr_sort_marks(codes, count);
    for (size_t i = 0; i < count; i++)
        fold_code(to, codes[i], MAY_MAP | MAY_IGNORE);
}

static hr_fate fate_of(const output *to, const hr_original *text, uint64_t offset, uint32_t traits)
{
    if (to->length > 0)
        return HR_KEPT;
    if (!to->ignored)
        return HR_ACCENT_DROPPED;
    if (traits & HR_MARK)
        return HR_IGNORED_MARK;
    bool further = applies(to, HAYRAKE_LOOSE_SPACES, traits, HR_WHITE_SPACE) &&
                   offset > text->start &&
                   (hr_traits(hr_character_before(text, offset).code) & HR_WHITE_SPACE);
    return further ? HR_FURTHER_BLANK : HR_IGNORED;
}

hr_folded hr_fold_next(const hr_folder *folder, uint32_t flags, const hr_original *text,
                       uint64_t offset, uint8_t *out)
{
    HR_COUNT_WORK(1);
    hr_character first = hr_character_at(text, offset);
    if (!is_code_point(first.code))
        return escape_all(hr_original_at(text, offset), first.length, out);
    output to = {.folder = folder, .flags = flags, .out = out};
    uint32_t traits = hr_traits(first.code);
    if (applies(&to, HAYRAKE_IGNORE_NOISE, traits, HR_MARK | HR_NON_STARTER_FIRST) &&
        !(traits & HR_NOISE))
        to.after_noise = is_attached_to_noise(to, text, offset);

    uint64_t end = offset + first.length;
    if (hr_may_start_group(flags, traits) && may_be_grouped(&to, first.code, traits)) {
        end = group_end(&to, text, end, traits);
        if (end == text->end && !text->final)
            return (hr_folded){.fate = HR_INCOMPLETE};
    }
    bool is_group = end > offset + first.length;
    if (is_group)
        fold_group(&to, text, offset, end);
    else
        fold_code(&to, first.code, MAY_MAP | MAY_IGNORE);
    assert(to.length <= HR_MAX_FOLDED);
    to.starts_with_mark |= (traits & HR_NON_STARTER_FIRST) != 0;
    bool is_plain = to.codes == 1 && !is_group && !to.starts_with_mark &&
                    !(traits & (HR_JAMO_VOWEL | HR_JAMO_FINAL));
    return (hr_folded){(uint32_t)(end - offset), to.length, fate_of(&to, text, offset, traits),
                       to.starts_with_mark, is_plain};
}

hr_folded hr_fold_alone(const hr_folder *folder, uint32_t code, uint8_t *out)
{
    uint8_t bytes[HR_UTF8_MAX];
    hr_original text = {.bytes = bytes, .end = hr_utf8_encode(code, bytes), .final = true};
    return hr_fold_next(folder, folder->flags, &text, 0, out);
}

bool hr_is_dropped_alone(const hr_folder *folder, uint32_t code)
{
    if (!is_code_point(code) || (code < 0x80 && folder->ascii[code] != HR_ASCII_OTHER))
        return false;
    uint8_t unused[HR_MAX_FOLDED];
    return hr_fold_alone(folder, code, unused).fate != HR_KEPT;
}

bool hr_folds_afresh(const hr_folder *folder, const uint8_t *text, size_t length)
{
    const uint32_t leaning =
        HR_MARK | HR_INVISIBLE | HR_NON_STARTER_FIRST | HR_JAMO_VOWEL | HR_JAMO_FINAL;
    if (*text < 0x80 &&
        (folder->ascii[*text] != HR_ASCII_OTHER || (folder->ascii_notes[*text] & HR_ASCII_SKIPPED)))
        return true;
    uint32_t code = hr_utf8_decode(text, length, false).code;
    if (!is_code_point(code))
        return !hr_is_continuation(*text);
    if (hr_traits(code) & leaning)
        return false;
    if (hr_treatment_of(folder, code) != HR_FOLD)
        return true;
    uint8_t unused[HR_MAX_FOLDED];
    hr_folded folded = hr_fold_alone(folder, code, unused);
    return folded.fate == HR_IGNORED || (folded.fate == HR_KEPT && !folded.starts_with_mark);
}

/* A mark needs its base, and an allowed phrase may begin with ignored characters. */
static bool needs_earlier_text(const hr_folder *folder, uint32_t code)
{
    return (hr_traits(code) & (HR_MARK | HR_INVISIBLE)) ||
           (folder->checks_allowed && hr_is_dropped_alone(folder, code));
}

uint64_t hr_context_start(const hr_folder *folder, const hr_original *text, uint64_t offset)
{
    uint64_t at = hr_character_start(text, offset);
    for (int passed = 0; passed <= 2 * HR_MOST_MARKS && at > text->start; passed++) {
        at = hr_character_start(text, at - 1);
        if (!needs_earlier_text(folder, hr_character_at(text, at).code))
            break;
    }
    return at;
}
