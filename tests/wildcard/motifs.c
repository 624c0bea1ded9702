#include "motifs.h"

#include "support/require.h"
#include "support/unit.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST = 128, TOO_FAR = 255 };

/* Each code, and then the letters of a text that it matches. */
static const char *const IUPAC[] = {"AA",    "CC",    "GG",   "TTU",   "UTU", "RAG",
                                    "YCTU",  "SCG",   "WATU", "KGTU",  "MAC", "BCGTU",
                                    "DAGTU", "HACTU", "VACG", "NACGTU"};

static const char *letters_of(char code)
{
    size_t i = 0;
    while (IUPAC[i][0] != toupper(code))
        i++;
    return IUPAC[i] + 1;
}

static bool differs(char code, char letter)
{
    return letter == 0 || !strchr(letters_of(code), toupper((unsigned char)letter));
}

static uint32_t count_mismatches(const char *motif, size_t length, const char *text)
{
    uint32_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += differs(motif[i], text[i]);
    return count;
}

static char in_any_case(test_rng *rng, char letter)
{
    return (char)(rng_one_in(rng, 4) ? tolower(letter) : letter);
}

void make_motif(test_rng *rng, char *motif, size_t length, size_t odds)
{
    for (size_t i = 0; i < length; i++) {
        size_t code = rng_below(rng, rng_one_in(rng, odds) ? COUNT_OF(IUPAC) : 4);
        motif[i] = in_any_case(rng, IUPAC[code][0]);
    }
    motif[length] = 0;
}

void make_text(test_rng *rng, const char *const *motifs, size_t count, char *text, size_t length)
{
    const char *next = "";
    for (size_t i = 0; i < length; i++) {
        while (!isalpha((unsigned char)*next) || rng_one_in(rng, 40))
            next = *next ? next + 1 : motifs[rng_below(rng, count)];
        const char *letters = rng_one_in(rng, 16) ? "ACGTACGTN\n" : letters_of(*next);
        text[i] = in_any_case(rng, letters[rng_below(rng, strlen(letters))]);
        if (rng_one_in(rng, 200))
            text[i] = (char)rng_next(rng);
        next += !rng_one_in(rng, 40);
    }
}

typedef struct {
    const char *before, *core, *after;
    size_t before_length, core_length, after_length;
    const char *text;
    size_t length;
    bool lines;
    uint32_t id;
} search;

static void split_motif(search *self, const char *motif)
{
    self->before = motif + 1;
    self->before_length = *motif == '<' ? strcspn(self->before, ">") : 0;
    self->core = *motif == '<' ? motif + self->before_length + 2 : motif;
    self->core_length = strcspn(self->core, "<");
    self->after = self->core + self->core_length + 1;
    self->after_length = self->core[self->core_length] ? strcspn(self->after, ">") : 0;
}

/* Whether the core may lie at [start, end). */
static bool is_allowed(const search *self, size_t start, size_t end)
{
    return start >= self->before_length && end + self->after_length <= self->length &&
           !count_mismatches(self->before, self->before_length,
                             self->text + start - self->before_length) &&
           !count_mismatches(self->after, self->after_length, self->text + end) &&
           !(self->lines && memchr(self->text + start, '\n', end - start));
}

/* The mismatches of the core at `start`, or TOO_FAR. */
static uint32_t mismatches_at(const search *self, size_t start)
{
    return is_allowed(self, start, start + self->core_length)
               ? count_mismatches(self->core, self->core_length, self->text + start)
               : TOO_FAR;
}

static void add_site(const search *self, size_t start, size_t end, uint32_t count, site_list *sites)
{
    append_sites(
        &(hayrake_site){start - self->before_length, end + self->after_length, self->id, count}, 1,
        sites);
}

/* distances[n] gets the edits of the n letters from `start`, or TOO_FAR. */
static void fill_table(const search *self, size_t start, uint32_t most, uint8_t *distances)
{
    size_t rows = self->core_length;
    size_t column[LONGEST];
    for (size_t row = 0; row <= rows; row++)
        column[row] = row;
    memset(distances, TOO_FAR, LONGEST);
    for (size_t n = 1, least = 0; least <= most && start + n <= self->length; n++) {
        size_t diagonal = column[0];
        least = column[0] = n;
        for (size_t row = 1; row <= rows; row++) {
            size_t best = diagonal + differs(self->core[row - 1], self->text[start + n - 1]);
            diagonal = column[row];
            best = column[row] + 1 < best ? column[row] + 1 : best;
            column[row] = column[row - 1] + 1 < best ? column[row - 1] + 1 : best;
            least = column[row] < least ? column[row] : least;
        }
        if (column[rows] <= most && is_allowed(self, start, start + n))
            distances[n] = (uint8_t)column[rows];
    }
}

static bool is_local_best(uint8_t (*distances)[LONGEST], size_t start, size_t length)
{
    int own = distances[start][length];
    for (size_t other = 1; other < LONGEST; other++) {
        int to_beat = own + (other > length);
        if (distances[start][other] < to_beat ||
            (other <= start + length && distances[start + length - other][other] < to_beat))
            return false;
    }
    return true;
}

static void add_sites_with_edits(const search *self, size_t from, uint32_t most, site_list *sites)
{
    size_t count = self->length - from;
    uint8_t(*distances)[LONGEST] = checked_calloc(count + 1, sizeof *distances);
    for (size_t i = 0; i < count; i++)
        fill_table(self, from + i, most, distances[i]);
    for (size_t i = 0; i < count; i++) {
        for (size_t length = 1; length < LONGEST; length++) {
            uint32_t edits = distances[i][length];
            if (edits == TOO_FAR || !is_local_best(distances, i, length))
                continue;
            size_t end = from + i + length;
            size_t inner = from + i;
            while (inner + self->core_length <= end && mismatches_at(self, inner) != edits)
                inner++;
            if (inner + self->core_length <= end)
                add_site(self, inner, inner + self->core_length, edits, sites);
            else
                add_site(self, from + i, end, edits, sites);
        }
    }
    free(distances);
}

static int by_place(const void *left, const void *right)
{
    const hayrake_site *a = left;
    const hayrake_site *b = right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    if (a->end != b->end)
        return a->end < b->end ? -1 : 1;
    return (a->pattern > b->pattern) - (a->pattern < b->pattern);
}

site_list expected_sites(const char *const *motifs, size_t count, hayrake_wildcard_options options,
                         const char *text, size_t from, size_t length)
{
    site_list sites = {0};
    search self = {.text = text, .length = length, .lines = options.flags & HAYRAKE_LINES};
    for (; self.id < count; self.id++) {
        split_motif(&self, motifs[self.id]);
        if (options.edits > 0)
            add_sites_with_edits(&self, from, (uint32_t)options.edits, &sites);
        for (size_t start = from; options.edits == 0 && start < length; start++)
            if (mismatches_at(&self, start) <= options.mismatches)
                add_site(&self, start, start + self.core_length, mismatches_at(&self, start),
                         &sites);
    }
    if (sites.count > 0)
        qsort(sites.items, sites.count, sizeof *sites.items, by_place);
    /* Two local bests may hold the same span of substitutions. */
    size_t kept = 0;
    for (size_t i = 0; i < sites.count; i++)
        if (kept == 0 || by_place(&sites.items[kept - 1], &sites.items[i]) != 0)
            sites.items[kept++] = sites.items[i];
    sites.count = kept;
    return sites;
}
