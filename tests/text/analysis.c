#include "analysis.h"

#include "properties.h"
#include "support/require.h"

#include <stdlib.h>
#include <unicode/utf8.h>

enum { MAX_ROW_BYTES = 256 };

/* What a character, or a group of them, folds to. */
typedef struct {
    const recipe *source;
    int32_t codes[11 * MAX_ROW_BYTES];
    size_t count, row_bytes;
    bool ignored, after_noise, starts_with_mark;
} folding;

static bool has(const recipe *source, uint32_t flags)
{
    if (flags == HAYRAKE_NORMALIZE)
        flags |= HAYRAKE_IGNORE_ACCENTS;
    return source->flags & flags;
}

static int32_t next_code(const char *text, size_t length, size_t *at, bool surrogates)
{
    const uint8_t *bytes = (const uint8_t *)text + *at;
    int32_t available = (int32_t)(length - *at);
    if (surrogates && available >= 3 && bytes[0] == 0xED && bytes[1] >= 0xA0 && bytes[1] <= 0xBF &&
        U8_IS_TRAIL(bytes[2])) {
        *at += 3;
        return 0xD000 | (bytes[1] & 0x3F) << 6 | (bytes[2] & 0x3F);
    }
    int32_t taken = 0;
    int32_t code;
    U8_NEXT(bytes, taken, available, code);
    *at += code < 0 ? 1 : (size_t)taken;
    return code < 0 ? -bytes[0] : code;
}

/* The index of the first string that holds `code`, or the count. */
static size_t find_code(const string_list *list, int32_t code)
{
    for (size_t i = 0; i < list->count; i++)
        for (size_t at = 0; at < list->lengths[i];)
            if (next_code(list->items[i], list->lengths[i], &at, false) == code)
                return i;
    return list->count;
}

bool list_has(const string_list *list, int32_t code)
{
    return find_code(list, code) < list->count;
}

characters decode(const recipe *source, const char *text, size_t length, bool as_bytes)
{
    characters result = {text, checked_calloc(length, sizeof(character)), 0};
    for (size_t at = 0; at < length; result.count++) {
        character *item = &result.items[result.count];
        item->start = at;
        item->code = next_code(text, as_bytes ? at + 1 : length, &at, source->surrogates);
        item->end = at;
    }
    return result;
}

size_t base_of(const characters *text, size_t mark)
{
    for (size_t at = mark; at-- > 0 && mark - at <= MOST_MARKS;)
        if (!icu_is_mark(text->items[at].code) && !icu_is_invisible(text->items[at].code))
            return at;
    return SIZE_MAX;
}

/* ---- One character ---- */

static bool is_code_point(int32_t code)
{
    return code >= 0 && !U_IS_SURROGATE((uint32_t)code);
}

static int32_t fold_case(const recipe *source, int32_t code, int32_t *parts)
{
    if (code >= 0x80 && has(source, HAYRAKE_IGNORE_CASE))
        return icu_transform(ICU_FOLD_CASE, &code, 1, parts);
    bool lowers = has(source, HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ASCII_CASE);
    parts[0] = lowers && code >= 'A' && code <= 'Z' ? code + 'a' - 'A' : code;
    return 1;
}

static int32_t single_case_fold(const recipe *source, int32_t code)
{
    int32_t parts[ICU_MAX_CODES];
    return fold_case(source, code, parts) == 1 ? parts[0] : code;
}

/* Its own row, or that of its case fold, or that of any other case; or else the count. */
static size_t row_of(const recipe *source, int32_t code)
{
    const string_list *from = &source->map_from;
    if (from->count == 0 || list_has(from, code))
        return find_code(from, code);
    code = single_case_fold(source, code);
    size_t row = find_code(from, code);
    for (size_t i = 0; row == from->count && i < from->count; i++)
        if (single_case_fold(
                source, next_code(from->items[i], from->lengths[i], &(size_t){0}, false)) == code)
            row = i;
    return row;
}

static int32_t decompose(const recipe *source, int32_t code, int32_t *parts)
{
    parts[0] = code;
    return code >= 0x80 && has(source, HAYRAKE_NORMALIZE) ? icu_transform(ICU_NFKD, &code, 1, parts)
                                                          : 1;
}

static int32_t without_stroke(int32_t code)
{
    static const int32_t pairs[][2] = {{0x141, 'L'}, {0x142, 'l'}, {0xD8, 'O'},  {0xF8, 'o'},
                                       {0x110, 'D'}, {0x111, 'd'}, {0x126, 'H'}, {0x127, 'h'}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        if (pairs[i][0] == code)
            return pairs[i][1];
    return code;
}

static bool drops_as_noise(folding *to, int32_t code)
{
    const recipe *source = to->source;
    if (!has(source, HAYRAKE_IGNORE_NOISE) || source->keeps_ignored ||
        (has(source, HAYRAKE_NORMALIZE) && icu_is_one_letter_symbol(code)) ||
        !(icu_is_noise(code) || (icu_is_mark(code) && to->after_noise)))
        return false;
    to->after_noise |= !icu_is_invisible(code);
    return to->ignored = true;
}

// NOLINTBEGIN(misc-no-recursion): what an option gives is folded again
static void fold_code(folding *to, int32_t code, bool maps, bool ignores);

static bool takes_row(folding *to, int32_t code)
{
    const string_list *rows = &to->source->map_to;
    size_t row = row_of(to->source, code);
    if (row == rows->count || (rows->lengths[row] == 0 && to->source->keeps_ignored) ||
        to->row_bytes + rows->lengths[row] > MAX_ROW_BYTES)
        return false;
    to->row_bytes += rows->lengths[row];
    to->ignored |= rows->lengths[row] == 0;
    for (size_t at = 0; at < rows->lengths[row];)
        fold_code(to, next_code(rows->items[row], rows->lengths[row], &at, false), false, true);
    return true;
}

/* Normalize, strokes and case, once the character is known to be kept. */
static void fold_form(folding *to, int32_t code, bool maps, bool ignores)
{
    int32_t parts[ICU_MAX_CODES];
    int32_t count = decompose(to->source, code, parts);
    if (parts[0] == code) {
        ignores = false;
        parts[0] = has(to->source, HAYRAKE_IGNORE_ACCENTS) ? without_stroke(code) : code;
    }
    if (parts[0] == code)
        count = fold_case(to->source, code, parts);
    if (parts[0] == code || code < 0x80) {
        to->starts_with_mark |= to->count == 0 && icu_is_mark(code);
        to->codes[to->count++] = parts[0];
        to->after_noise = false;
        return;
    }
    for (int32_t i = 0; i < count; i++)
        fold_code(to, parts[i], maps, ignores);
}

static int32_t reading_of(const recipe *source, int32_t code)
{
    int32_t parts[ICU_MAX_CODES];
    if (!has(source, HAYRAKE_LOOKALIKES) || (decompose(source, code, parts) == 1 && *parts < 0x80))
        return 0;
    return icu_lookalike(code, has(source, HAYRAKE_IGNORE_CASE));
}

static void fold_code(folding *to, int32_t code, bool maps, bool ignores)
{
    const recipe *source = to->source;
    if (maps && takes_row(to, code))
        return;
    if (ignores && !source->keeps_ignored && list_has(&source->ignored, code)) {
        to->ignored = true;
        return;
    }
    if ((has(source, HAYRAKE_IGNORE_ACCENTS) && icu_is_accent(code)) ||
        (has(source, HAYRAKE_NORMALIZE) && (code == 0xFE0E || code == 0xFE0F)))
        return;
    int32_t reading = reading_of(source, code);
    if (reading)
        fold_code(to, reading, maps, ignores && (reading == '-' || reading == '\''));
    else if (has(source, HAYRAKE_LOOSE_SPACES) && code != ' ' && icu_is_white_space(code))
        fold_code(to, ' ', maps, ignores);
    else if (!drops_as_noise(to, code))
        fold_form(to, code, maps, ignores);
}
// NOLINTEND(misc-no-recursion)

/* ---- Groups ---- */

static bool may_be_grouped(const recipe *source, int32_t code)
{
    int32_t parts[ICU_MAX_CODES];
    decompose(source, code, parts);
    return parts[0] == code ||
           (row_of(source, code) == source->map_from.count && !list_has(&source->ignored, code));
}

static size_t group_end(const recipe *source, const characters *text, size_t first)
{
    const character *items = text->items;
    bool repeats = has(source, HAYRAKE_IGNORE_REPEATS);
    int32_t code = items[first].code;
    size_t end = first + 1;
    if (!has(source, HAYRAKE_NORMALIZE) ||
        !(icu_ends_with_non_starter(code) ||
          (repeats && icu_is_letter(code) && !icu_is_invisible(code))) ||
        !may_be_grouped(source, code))
        return end;
    while (end < text->count && end - first < MOST_MARKS &&
           (icu_starts_with_non_starter(items[end].code) ||
            (repeats && icu_continues_syllable(items[end - 1].code, items[end].code))) &&
           may_be_grouped(source, items[end].code))
        end++;
    return end;
}

static void begin_folding(folding *to, const recipe *source)
{
    to->source = source;
    to->count = to->row_bytes = 0;
    to->ignored = to->after_noise = to->starts_with_mark = false;
}

static void fold_group(folding *to, const recipe *source, const characters *text, size_t first,
                       size_t end)
{
    const character *item = &text->items[first];
    begin_folding(to, source);
    if (!is_code_point(item->code)) {
        for (size_t at = item->start; at < item->end; at++)
            to->codes[to->count++] = -(uint8_t)text->bytes[at];
        return;
    }
    size_t base = icu_is_mark(item->code) || icu_starts_with_non_starter(item->code)
                      ? base_of(text, first)
                      : SIZE_MAX;
    if (base != SIZE_MAX && is_code_point(text->items[base].code)) {
        fold_code(to, text->items[base].code, true, true);
        bool after_noise = to->after_noise;
        begin_folding(to, source);
        to->after_noise = after_noise;
    }
    int32_t codes[ICU_MAX_CODES] = {0};
    int32_t count = 0;
    for (size_t at = first; at < end; at++)
        codes[count++] = text->items[at].code;
    if (count > 1)
        count = icu_transform(ICU_NFKD, codes, count, codes);
    for (int32_t i = 0; i < count; i++)
        fold_code(to, codes[i], true, true);
    to->starts_with_mark |= icu_starts_with_non_starter(item->code);
}

/* ---- A text ---- */

static void add_piece(piece_list *list, piece item)
{
    list->items = checked_reserve(list->items, &list->capacity, list->count + 1, sizeof item);
    list->items[list->count++] = item;
}

/* How many codes from `at` on can repeat together, or 0. */
static size_t cluster_at(const folding *from, size_t at)
{
    const int32_t *codes = from->codes + at;
    if (codes[0] == ' ')
        return has(from->source, HAYRAKE_LOOSE_SPACES);
    if (!has(from->source, HAYRAKE_IGNORE_REPEATS) || !icu_is_letter(codes[0]))
        return 0;
    size_t count = 1;
    while (has(from->source, HAYRAKE_NORMALIZE) && count < 3 && at + count < from->count &&
           (icu_starts_with_non_starter(codes[count]) ||
            icu_continues_syllable(codes[count - 1], codes[count])))
        count++;
    return count;
}

typedef struct {
    piece_list pieces;
    size_t codes;      /* among them */
    size_t after_code; /* the piece after the last code */
} progress;

static bool repeats_last_cluster(const progress *so_far, const int32_t *codes, size_t count)
{
    if (count == 0 || so_far->after_code == 0)
        return false;
    const piece *end = so_far->pieces.items + so_far->after_code;
    if (end[-1].cluster != count)
        return false;
    for (size_t i = 0; i < count; i++)
        if ((end - count)[i].code != codes[i])
            return false;
    return true;
}

static void add_pieces(progress *so_far, const folding *from, piece next)
{
    for (size_t at = 0; at < from->count;) {
        size_t cluster = cluster_at(from, at);
        size_t end = at + (cluster ? cluster : 1);
        next.is_repeat = repeats_last_cluster(so_far, from->codes + at, cluster);
        while (at < end) {
            next.may_start = at == 0;
            next.code = from->codes[at];
            at = next.is_repeat ? end : at + 1;
            next.may_end = at == from->count;
            next.cluster = at == end ? cluster : 0;
            add_piece(&so_far->pieces, next);
            next.after_gap = false;
            so_far->codes += !next.is_repeat;
            so_far->after_code = next.is_repeat ? so_far->after_code : so_far->pieces.count;
        }
    }
}

/* Whether a character that is dropped counts towards `max_ignored`. */
static bool counts_as_ignored(const folding *folded, const characters *text, size_t at,
                              size_t ignored)
{
    int32_t code = text->items[at].code;
    if (!folded->ignored || (icu_is_mark(code) && ignored == 0))
        return false;
    return ignored == 0 || !has(folded->source, HAYRAKE_LOOSE_SPACES) ||
           !icu_is_white_space(code) || !icu_is_white_space(text->items[at - 1].code);
}

piece_list analyse(const recipe *source, const characters *text, size_t first, size_t enough,
                   bool is_pattern)
{
    size_t most_ignored = is_pattern ? SIZE_MAX : source->max_ignored ? source->max_ignored : 32;
    progress so_far = {0};
    size_t ignored = 0;
    for (size_t at = first, end; at < text->count && so_far.codes <= enough; at = end) {
        folding folded;
        end = is_code_point(text->items[at].code) ? group_end(source, text, at) : at + 1;
        fold_group(&folded, source, text, at, end);
        piece *last = ignored == 0 && so_far.pieces.count
                          ? &so_far.pieces.items[so_far.pieces.count - 1]
                          : NULL;
        if (folded.count > 0) {
            if (last && has(source, HAYRAKE_NORMALIZE) &&
                (folded.starts_with_mark ||
                 icu_continues_syllable(text->items[at - 1].code, text->items[at].code)))
                last->may_end = false;
            add_pieces(&so_far, &folded, (piece){.after_gap = ignored, .first = at, .end = end});
            ignored = 0;
        } else if (!counts_as_ignored(&folded, text, at, ignored)) {
            if (last)
                last->end = end;
        } else if (ignored++ == most_ignored) {
            add_piece(&so_far.pieces, (piece){.code = BARRIER});
            so_far.after_code = so_far.pieces.count;
        }
    }
    return so_far.pieces;
}
