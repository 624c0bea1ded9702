#include "commands/dna/counts.h"

#include "output/escape.h"

#include <stdlib.h>

void dna_add_column(dna_counts *self, const char *path, uint64_t *counts)
{
    self->columns =
        cli_grow(self->columns, &self->capacity, self->column_count + 1, sizeof *self->columns);
    dna_column *column = &self->columns[self->column_count++];
    column->path = cli_format("%s", path);
    column->counts = counts;
}

static void print_table(const dna_counts *self, const dna_motifs *motifs)
{
    cli_put_text(cli_stdout, "motif");
    for (size_t column = 0; column < self->column_count; column++) {
        const char *path = self->columns[column].path;
        cli_put_field(cli_stdout, "path", path, strlen(path), false);
    }
    cli_put_char(cli_stdout, '\n');
    for (size_t i = 0; i < motifs->count; i++) {
        hl_chunk name = dna_motif_name(motifs, i);
        cli_put_tsv(cli_stdout, name.bytes, name.length);
        for (size_t column = 0; column < self->column_count; column++) {
            cli_put_char(cli_stdout, '\t');
            cli_put_number(cli_stdout, self->columns[column].counts[i]);
        }
        cli_put_char(cli_stdout, '\n');
    }
}

static void print_count(const dna_job *job, const dna_column *column, size_t motif)
{
    hl_chunk name = dna_motif_name(&job->motifs, motif);
    if (job->json)
        cli_put_text(cli_stdout, "{\"count\":");
    cli_put_number(cli_stdout, column->counts[motif]);
    cli_put_field(cli_stdout, "motif", name.bytes, name.length, job->json);
    if (job->by_file)
        cli_put_field(cli_stdout, "path", column->path, strlen(column->path), job->json);
    if (job->json)
        cli_put_char(cli_stdout, '}');
    cli_put_char(cli_stdout, '\n');
}

void dna_print_counts(const dna_counts *self, const dna_job *job)
{
    if (job->by_file && !job->json) {
        print_table(self, &job->motifs);
        return;
    }
    for (size_t motif = 0; motif < job->motifs.count; motif++)
        for (size_t column = 0; column < self->column_count; column++)
            print_count(job, &self->columns[column], motif);
}

void dna_counts_free(dna_counts *self)
{
    for (size_t i = 0; i < self->column_count; i++) {
        free(self->columns[i].path);
        free(self->columns[i].counts);
    }
    free(self->columns);
    hr_mutex_destroy(&self->lock);
}
