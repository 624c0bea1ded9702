#include "commands/dna/patterns.h"

#include "base/progress.h"
#include "base/status.h"
#include "commands/dna/letters.h"
#include "input/list/list.h"

#include <inttypes.h>
#include <stdlib.h>

/* ---- K-mers ---------------------------------------------------------------------------------- */

/* Lists the k-mers of a motif, with its number in place of their rules, unless `kmers` has no
 * arrays yet: then it only counts them. An N is an unknown base, and would match any read. */
static void list_kmers_of(const dna_job *job, uint32_t motif, hl_list *kmers)
{
    hl_chunk bases = dna_motif_bases(&job->motifs, motif);
    for (size_t end = 1, known = 0; end <= bases.length; end++) {
        known = bases.bytes[end - 1] == 'N' ? 0 : known + 1;
        if (known < job->kmer_length)
            continue;
        if (kmers->rules) {
            kmers->patterns.items[kmers->count] = bases.bytes + end - job->kmer_length;
            kmers->patterns.lengths[kmers->count] = job->kmer_length;
            kmers->rules[kmers->count] = motif;
        }
        kmers->count++;
    }
}

static size_t count_kmers(const dna_job *job)
{
    hl_list kmers = {0};
    size_t lacking = 0;
    size_t first_lacking = 0;
    for (uint32_t motif = 0; motif < job->motifs.count; motif++) {
        size_t before = kmers.count;
        list_kmers_of(job, motif, &kmers);
        if (kmers.count == before && lacking++ == 0)
            first_lacking = motif;
    }
    if (lacking > 0) {
        char *place = dna_motif_place(&job->motifs, first_lacking);
        cli_warn("%s: %zu record%s no %zu bases in a row without N, and cannot be found; lower "
                 "--kmers",
                 place, lacking, lacking == 1 ? " has" : "s have", job->kmer_length);
        free(place);
    }
    uint64_t patterns = (uint64_t)kmers.count * (job->strands == DNA_BOTH ? 2 : 1);
    if (patterns > HAYRAKE_MAX_PATTERNS || patterns * job->kmer_length > HAYRAKE_MAX_TOTAL_BYTES)
        cli_fatal("--kmers %zu gives %" PRIu64 " motifs over the strands, past the limit of 100 "
                  "million or of 2 GiB in all; split the reference",
                  job->kmer_length, patterns);
    return kmers.count;
}

/* Sets the job's `kmer_motifs`, and gives where each k-mer starts. */
static const char **list_kmers(dna_job *job, size_t *count)
{
    size_t most = count_kmers(job);
    hl_list kmers = {
        .patterns = {cli_allocate(most, sizeof(char *)), cli_allocate(most, sizeof(size_t))},
        .rules = cli_allocate(most, sizeof(uint32_t))};
    for (uint32_t motif = 0; motif < job->motifs.count; motif++)
        list_kmers_of(job, motif, &kmers);
    bool *repeats = cli_list_repeats(&kmers, HL_BY_RULES);
    *count = 0;
    for (size_t i = 0; i < kmers.count; i++) {
        kmers.patterns.items[*count] = kmers.patterns.items[i];
        kmers.rules[*count] = kmers.rules[i];
        *count += !repeats[i];
    }
    free(repeats);
    free(kmers.patterns.lengths);
    job->kmer_motifs = kmers.rules;
    return kmers.patterns.items;
}

/* ---- Strands and the PAM --------------------------------------------------------------------- */

typedef struct {
    const char **items;
    size_t *lengths;
    size_t count;
    char *reversed;   /* each motif's reverse complement, where the set's text has its bases */
    char *with_pam;   /* the patterns, if there is a PAM */
    char *pam_cursor; /* in that */
} patterns;

static char *reverse_motifs(const dna_motifs *motifs)
{
    char *reversed = cli_resize(NULL, cli_output_length(&motifs->text) + 1, 1);
    for (size_t i = 0; i < motifs->count; i++)
        dna_reverse(reversed + motifs->items[i].at, dna_motif_bases(motifs, i));
    return reversed;
}

/* GUIDE<NGG>, or on the other strand <CCN>EDIUG. */
static hl_chunk join_pam(patterns *self, hl_chunk bases, hl_chunk pam, bool reverse)
{
    char *start = self->pam_cursor;
    char *flank = start + (reverse ? 0 : bases.length);
    memcpy(start + (reverse ? pam.length + 2 : 0), bases.bytes, bases.length);
    flank[0] = '<';
    if (reverse)
        dna_reverse(flank + 1, pam);
    else
        memcpy(flank + 1, pam.bytes, pam.length);
    flank[pam.length + 1] = '>';
    self->pam_cursor += bases.length + pam.length + 2;
    return (hl_chunk){start, (size_t)(self->pam_cursor - start)};
}

/* `kmers` is NULL for whole motifs. */
static void spell_patterns(patterns *self, dna_job *job, const char *const *kmers)
{
    hl_chunk pam = hl_chunk_of(job->pam ? job->pam : "");
    for (uint32_t i = 0; i < self->count; i++) {
        size_t motif = dna_motif_of(job, i);
        hl_chunk whole = dna_motif_bases(&job->motifs, motif);
        hl_chunk bases = whole;
        if (kmers)
            bases = (hl_chunk){kmers[job->strands == DNA_BOTH ? i / 2 : i], job->kmer_length};
        if (dna_is_reverse(job, i))
            bases.bytes = self->reversed + job->motifs.items[motif].at +
                          (whole.bytes + whole.length - (bases.bytes + bases.length));
        if (bases.length + pam.length > job->longest)
            job->longest = bases.length + pam.length;
        if (job->pam)
            bases = join_pam(self, bases, pam, dna_is_reverse(job, i));
        self->items[i] = bases.bytes;
        self->lengths[i] = bases.length;
    }
}

static patterns make_patterns(dna_job *job)
{
    size_t strands = job->strands == DNA_BOTH ? 2 : 1;
    size_t forward = job->motifs.count;
    const char **kmers = job->kmer_length > 0 ? list_kmers(job, &forward) : NULL;
    patterns self = {cli_resize(NULL, forward * strands + 1, sizeof *self.items),
                     cli_resize(NULL, forward * strands + 1, sizeof *self.lengths),
                     .count = forward * strands};
    if (job->strands != DNA_FORWARD)
        self.reversed = reverse_motifs(&job->motifs);
    if (job->pam) {
        size_t bases = kmers ? forward * job->kmer_length : cli_output_length(&job->motifs.text);
        self.with_pam = cli_allocate(bases + forward * (strlen(job->pam) + 2), strands);
        self.pam_cursor = self.with_pam;
    }
    spell_patterns(&self, job, kmers);
    free(kmers);
    return self;
}

static void report_failure(const dna_job *job, const hayrake_error *error)
{
    if (error->pattern == HAYRAKE_NO_PATTERN)
        cli_fail_with(error);
    char *place = dna_motif_place(&job->motifs, dna_motif_of(job, error->pattern));
    cli_error("%s: %s%s", place, error->message,
              error->status == HAYRAKE_ERROR_LIMIT ? "; for a reference, pass --kmers" : "");
    free(place);
}

bool dna_compile(dna_job *job)
{
    cli_progress_stage("building", 0);
    patterns made = make_patterns(job);
    hayrake_wildcard_options options = {.size = sizeof options,
                                        .flags = HAYRAKE_LINES,
                                        .syntax = HAYRAKE_MOTIFS,
                                        .mismatches = job->mismatches,
                                        .edits = job->edits};
    hayrake_error error;
    if (hayrake_wildcards_compile(made.items, made.lengths, made.count, &options, &job->wildcards,
                                  &error) != HAYRAKE_OK)
        report_failure(job, &error);
    cli_progress_stage(NULL, 0);
    free(made.items);
    free(made.lengths);
    free(made.reversed);
    free(made.with_pam);
    return job->wildcards != NULL;
}
