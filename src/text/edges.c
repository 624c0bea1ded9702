#include "text/edges.h"

#include "text/fold.h"

enum { EMOJI_SELECTOR = 0xFE0F, KEYCAP = 0x20E3 };

/* What the character at an edge counts as: a mark, as the one that it is attached to. */
typedef struct {
    bool word, unspaced;
    uint64_t end; /* of the one that it counts as */
} edge_character;

static bool is_listed_as_word(const hr_folder *folder, uint32_t code)
{
    const hr_listing *listing = hr_listing_of(folder, code);
    return listing && listing->word;
}

HR_INLINE edge_character edge_character_at(const hr_folder *folder, const hr_original *text,
                                           uint64_t offset)
{
    hr_character character = hr_character_at(text, offset);
    uint32_t traits = hr_traits(character.code);
    if ((traits & HR_MARK) && !is_listed_as_word(folder, character.code)) {
        if (!hr_find_base(text, &offset))
            return (edge_character){false, traits & HR_UNSPACED, offset + character.length};
        character = hr_character_at(text, offset);
        traits = hr_traits(character.code);
    }
    return (edge_character){(traits & HR_WORD) || is_listed_as_word(folder, character.code),
                            traits & HR_UNSPACED, offset + character.length};
}

HR_INLINE bool is_unspaced_at(const hr_folder *folder, const hr_original *text, uint64_t offset)
{
    return edge_character_at(folder, text, offset).unspaced;
}

/* Both offsets are those of characters. */
static hr_verdict edge_passes(const hr_folder *folder, const hr_original *text, uint64_t inside,
                              uint64_t outside)
{
    if (is_unspaced_at(folder, text, inside))
        return HR_PASSES;
    edge_character neighbour = edge_character_at(folder, text, outside);
    if (!neighbour.word || neighbour.unspaced)
        return HR_PASSES;
    if (neighbour.end == text->end)
        return text->final ? HR_FAILS : HR_UNDECIDED;
    uint32_t after = hr_character_at(text, neighbour.end).code;
    return after == EMOJI_SELECTOR || after == KEYCAP ? HR_PASSES : HR_FAILS;
}

bool hr_word_starts_beyond_ascii(const hr_folder *folder, const hr_original *text, uint64_t start)
{
    return hr_character_start(text, start) == start &&
           edge_passes(folder, text, start, hr_character_start(text, start - 1)) == HR_PASSES;
}

hr_verdict hr_word_ends_beyond_ascii(const hr_folder *folder, const hr_original *text, uint64_t end)
{
    if (hr_character_start(text, end) != end)
        return HR_FAILS;
    uint64_t inside = hr_character_start(text, end - 1);
    if (end < text->end)
        return edge_passes(folder, text, inside, end);
    return text->final || is_unspaced_at(folder, text, inside) ? HR_PASSES : HR_UNDECIDED;
}

static bool splits_syllable(const hr_original *text, uint64_t end, uint32_t next_traits)
{
    return (next_traits & (HR_JAMO_VOWEL | HR_JAMO_FINAL)) &&
           hr_continues_syllable(hr_traits(hr_character_before(text, end).code), next_traits);
}

hr_verdict hr_complete_end_beyond_ascii(const hr_folder *folder, const hr_original *text,
                                        uint64_t *end, uint64_t limit)
{
    /* Without lists, only a character with one of these can be dropped as a mark or fold to one. */
    const uint32_t suspect = HR_MARK | HR_ACCENT | HR_DECOMPOSES | HR_JAMO_VOWEL | HR_JAMO_FINAL;
    while (*end <= limit) {
        if (*end == text->end)
            return text->final ? HR_PASSES : HR_UNDECIDED;
        uint32_t traits = hr_traits(hr_character_at(text, *end).code);
        if (!(traits & suspect) && folder->listings.count == 0)
            return HR_PASSES;
        uint8_t unused[HR_MAX_FOLDED];
        hr_folded next = hr_fold_next(folder, folder->flags, text, *end, unused);
        if (next.fate == HR_INCOMPLETE)
            return HR_UNDECIDED;
        if (next.fate != HR_ACCENT_DROPPED && next.fate != HR_IGNORED_MARK) {
            bool splits = next.fate == HR_KEPT && (folder->flags & HAYRAKE_NORMALIZE) &&
                          (next.starts_with_mark || splits_syllable(text, *end, traits));
            return splits ? HR_FAILS : HR_PASSES;
        }
        *end += next.original;
    }
    return HR_FAILS;
}
