#include "wildcard/motif_pieces.h"

typedef struct {
    uint32_t count;
    hr_window windows[HAYRAKE_MAX_MISMATCHES + 1]; /* the best of each segment */
} segments;

static void load_columns(hr_piece_builder *builder, hr_motif motif)
{
    builder->column_count = HR_MIN(motif.length, HR_MOST_COLUMNS);
    for (uint32_t i = 0; i < builder->column_count; i++) {
        uint8_t bases = motif.masks[i] & HR_ANY_BASE;
        uint32_t members = hr_class_size(bases);
        /* A symbol is one bit, so it is in a class if it has none of the other bits. */
        builder->columns[i] = (hr_column){.value = members == 1 ? bases : 0,
                                          .mask = members == 1 ? 0xff : (uint8_t)~bases,
                                          .members = members,
                                          .chance = members / 4.0,
                                          .offset = i};
    }
}

/* The bits that a base in this column tells, roughly. */
static uint32_t weight_of(const hr_column *column)
{
    return column->members <= 2 ? 3 - column->members : 0;
}

/* Cuts the columns into `count` segments of about equal weight, and gives their cost. */
static double cut_into_segments(const hr_piece_builder *builder, uint32_t count, segments *cut)
{
    enum { WEIGHT_OF_MISMATCH = 4 }; /* what a segment needs to make up for allowing one more */
    uint32_t spare = builder->wildcards->motifs.differences + 1 - count;
    double weight = -(double)spare * WEIGHT_OF_MISMATCH;
    for (uint32_t i = 0; i < builder->column_count; i++)
        weight += weight_of(&builder->columns[i]);

    double cost = 0;
    uint32_t end = 0;
    cut->count = count;
    for (uint32_t left = count; left > 0; left--) {
        uint32_t allowance = spare / left;
        uint32_t start = end;
        double share = weight / left;
        double taken = -(double)allowance * WEIGHT_OF_MISMATCH;
        do
            taken += weight_of(&builder->columns[end++]);
        while (end + left <= builder->column_count && (left == 1 || taken + 1 < share));
        cut->windows[count - left] = hr_best_window(builder, start, end, allowance);
        cost += cut->windows[count - left].cost;
        weight -= taken;
        spare -= allowance;
    }
    assert(spare == 0 && end == builder->column_count);
    return cost;
}

static void choose_segments(const hr_piece_builder *builder, segments *cut)
{
    const hr_motifs *motifs = &builder->wildcards->motifs;
    uint32_t most = motifs->differences + 1;
    /* An allowance is for mismatches, so with edits no segment has one. */
    uint32_t fewest = motifs->edits ? most : (most + HR_MOST_ALLOWANCE) / (HR_MOST_ALLOWANCE + 1);
    uint32_t best = most;
    double best_cost = cut_into_segments(builder, most, cut);
    /* Below a cost of `most + 1`, the windows are literal and there is hardly a check. */
    for (uint32_t count = most - 1; count >= fewest && best_cost >= most + 1; count--) {
        double cost = cut_into_segments(builder, count, cut);
        if (cost < best_cost) {
            best_cost = cost;
            best = count;
        }
    }
    if (cut->count != best)
        cut_into_segments(builder, best, cut);
}

bool hr_add_motif_pieces(hr_piece_builder *builder, uint32_t motif, double *checks)
{
    segments cut;
    load_columns(builder, hr_motif_at(&builder->wildcards->motifs, motif));
    choose_segments(builder, &cut);
    for (uint32_t i = 0; i < cut.count; i++) {
        hr_window window = cut.windows[i];
        *checks += window.chance;
        if (!hr_add_pieces(builder, builder->columns + window.start, window, motif))
            return false;
    }
    return true;
}
