#include "rules.h"

#include "utf8.h"

/* `word` precedes its halves, so that both together get that name. */
static const struct {
    const char *name, *other_spelling;
    uint32_t rules;
} known[] = {
    {"case", "case", HAYRAKE_RULE_CASE},
    {"word", "word", HAYRAKE_RULE_WORD},
    {"word-start", "word_start", HAYRAKE_RULE_WORD_START},
    {"word-end", "word_end", HAYRAKE_RULE_WORD_END},
    {"start", "start", HAYRAKE_RULE_START},
    {"end", "end", HAYRAKE_RULE_END},
};

static uint32_t rules_named(hl_chunk name)
{
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (hl_same_in_any_case(name, known[i].name) ||
            hl_same_in_any_case(name, known[i].other_spelling))
            return known[i].rules;
    return 0;
}

/* The length of the comma or blank that `text` starts with, or 0. */
static size_t gap_length(hl_chunk text)
{
    hl_chunk character = hl_first_character(text);
    bool gap = hl_is(character, ",") || hl_is(character, "，") || hl_trim(character).length == 0;
    return gap ? character.length : 0;
}

hl_chunk hl_parse_rules(hl_chunk names, uint32_t *rules)
{
    while (names.length > 0) {
        hl_chunk name = hl_first(names, 0);
        while (name.length < names.length && !gap_length(hl_after(names, name.length)))
            name.length++;
        if (name.length > 0 && !rules_named(name))
            return name;
        *rules |= rules_named(name);
        names = hl_after(names, name.length > 0 ? name.length : gap_length(names));
    }
    return names;
}

bool hl_read_rules(hl_file *file, uint32_t line, hl_chunk names, uint32_t *rules)
{
    hl_chunk unknown = hl_parse_rules(names, rules);
    return unknown.length == 0 ||
           hl_fail(file, HL_RULE, line,
                   "\"%.*s\" is no rule; the rules are case, word, word-start, word-end, start and "
                   "end",
                   HL_EXCERPT(unknown));
}

const char *hl_take_rule_name(uint32_t *rules)
{
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        if ((*rules & known[i].rules) == known[i].rules) {
            *rules &= ~known[i].rules;
            return known[i].name;
        }
    }
    return NULL;
}

/* Only one star goes from each end: `f***` is to stay more than any word that starts with f. */
uint32_t hl_take_stars(hl_chunk *pattern)
{
    uint32_t rules = HAYRAKE_RULE_WORD;
    if (hl_starts_with(*pattern, "*")) {
        *pattern = hl_after(*pattern, 1);
        rules &= ~(uint32_t)HAYRAKE_RULE_WORD_START;
    }
    if (hl_ends_with(*pattern, "*")) {
        pattern->length--;
        rules &= ~(uint32_t)HAYRAKE_RULE_WORD_END;
    }
    return rules;
}
