/* The sites of each pattern are counted, and a pattern is muted as soon as more of them cannot
 * change its signature's result: at the first for a body signature, at the fourth for `0>3`. So a
 * pattern that occurs at every byte costs hardly more than one that occurs once. At the end only
 * the signatures that were met are judged, and those that hold without any site. */
#include "commands/scan/matching.h"

#include "commands/scan/expression.h"
#include "search/scanner.h"

#include <stdlib.h>

/* Text is normalised so much at a time, which stays in the first cache. */
enum { NORMALISED_BYTES = 16 << 10 };

/* The search of one form of the content. */
typedef struct {
    scan_matching *matching;
    const scan_patterns *patterns;
    hayrake_wildcard_scanner *scanner; /* NULL if there are no patterns */
    uint32_t *counts;                  /* by pattern */
} search;

struct scan_matching {
    const scan_signatures *signatures;
    search searches[SCAN_SEARCHED_FORMS];

    /* Of the current content. */
    scan_target target;
    uint64_t size;
    bool after_space;
    scan_hits met; /* the signatures that have a site */
    bool *is_met;  /* by signature */

    char normalised[NORMALISED_BYTES];
};

static bool applies(const scan_matching *self, const scan_signature *signature)
{
    return signature->fate == SCAN_USED &&
           (signature->target == SCAN_TARGET_ANY || signature->target == self->target);
}

static void add_hit(scan_hits *hits, scan_hit hit)
{
    hits->items = cli_grow(hits->items, &hits->capacity, hits->count + 1, sizeof hit);
    hits->items[hits->count++] = hit;
}

static void meet(scan_matching *self, uint32_t signature, uint64_t offset)
{
    if (!self->is_met[signature])
        add_hit(&self->met, (scan_hit){.offset = offset, .signature = signature});
    self->is_met[signature] = true;
}

static int count_sites(const hayrake_site *sites, size_t count, void *context)
{
    search *own = context;
    scan_matching *self = own->matching;
    for (size_t i = 0; i < count; i++) {
        uint32_t pattern = sites[i].pattern;
        uint32_t index = own->patterns->items[pattern].signature;
        const scan_signature *signature = &self->signatures->items[index];
        bool wanted = applies(self, signature);
        if (wanted)
            meet(self, index, sites[i].start);
        if (!wanted || ++own->counts[pattern] >= signature->enough_sites)
            cli_check(hayrake_wildcard_mute(own->scanner, pattern));
    }
    return 0;
}

/* NULL unless the content's normalised text is searched. */
static hayrake_wildcard_scanner *text_scanner(const scan_matching *self)
{
    return self->target == SCAN_TARGET_TEXT ? self->searches[SCAN_AS_TEXT].scanner : NULL;
}

void scan_matching_begin(scan_matching *matching, scan_target target,
                         const hayrake_program *program)
{
    matching->target = target;
    matching->size = 0;
    matching->after_space = false;
    if (matching->searches[SCAN_AS_BYTES].scanner)
        cli_check(hayrake_wildcard_set_program(matching->searches[SCAN_AS_BYTES].scanner, program));
}

void scan_matching_feed(scan_matching *matching, hl_chunk chunk)
{
    matching->size += chunk.length;
    hayrake_wildcard_scanner *bytes = matching->searches[SCAN_AS_BYTES].scanner;
    if (bytes)
        cli_check(hayrake_wildcard_feed(bytes, chunk.bytes, chunk.length));
    for (hayrake_wildcard_scanner *text = text_scanner(matching); text && chunk.length > 0;) {
        hl_chunk some = hl_first(chunk, NORMALISED_BYTES);
        size_t length = scan_normalise(some, matching->normalised, &matching->after_space);
        cli_check(hayrake_wildcard_feed(text, matching->normalised, length));
        chunk = hl_after(chunk, some.length);
    }
}

/* Also clears the signature's counts. */
static bool judge(scan_matching *self, const scan_signature *signature)
{
    uint32_t *counts = self->searches[scan_form_of(signature)].counts + signature->first_pattern;
    hl_chunk expression = scan_text_at(self->signatures, signature->expression);
    bool holds = self->size >= signature->least_size && self->size <= signature->most_size &&
                 (expression.length == 0 || scan_expression_holds(expression, counts));
    memset(counts, 0, signature->pattern_count * sizeof *counts);
    return holds;
}

void scan_matching_finish(scan_matching *matching, bool decompressed, scan_hits *hits)
{
    /* An empty file or a folder holds nothing, not even the absence of a pattern. */
    const scan_signatures *signatures = matching->signatures;
    if (matching->size == 0)
        return;
    if (matching->searches[SCAN_AS_BYTES].scanner)
        cli_check(hayrake_wildcard_finish(matching->searches[SCAN_AS_BYTES].scanner, NULL, 0));
    if (text_scanner(matching))
        cli_check(hayrake_wildcard_finish(text_scanner(matching), NULL, 0));
    for (size_t i = 0; i < signatures->siteless_count; i++)
        if (applies(matching, &signatures->items[signatures->siteless[i]]))
            meet(matching, signatures->siteless[i], SCAN_NO_OFFSET);

    for (size_t i = 0; i < matching->met.count; i++) {
        scan_hit hit = matching->met.items[i];
        const scan_signature *signature = &signatures->items[hit.signature];
        matching->is_met[hit.signature] = false;
        hit.name = scan_text_at(signatures, signature->name);
        hit.decompressed = decompressed;
        hit.normalised = scan_form_of(signature) == SCAN_AS_TEXT;
        if (judge(matching, signature))
            add_hit(hits, hit);
    }
    matching->met.count = 0;
}

scan_matching *scan_matching_new(const scan_signatures *signatures, unsigned threads)
{
    scan_matching *self = cli_allocate(1, sizeof *self);
    self->signatures = signatures;
    self->is_met = cli_allocate(signatures->count, sizeof *self->is_met);
    for (size_t form = 0; form < SCAN_SEARCHED_FORMS; form++) {
        const scan_patterns *patterns = &signatures->patterns[form];
        search *own = &self->searches[form];
        *own = (search){self, patterns, .counts = cli_allocate(patterns->count, sizeof(uint32_t))};
        if (patterns->count > 0)
            own->scanner = cli_wildcard_scanner_new(patterns->wildcards, threads, count_sites, own);
    }
    return self;
}

void scan_matching_free(scan_matching *matching)
{
    for (size_t form = 0; form < SCAN_SEARCHED_FORMS; form++) {
        hayrake_wildcard_scanner_free(matching->searches[form].scanner);
        free(matching->searches[form].counts);
    }
    free(matching->met.items);
    free(matching->is_met);
    free(matching);
}
