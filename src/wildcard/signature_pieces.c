#include "wildcard/signature_pieces.h"

#include "wildcard/pieces.h"

/* Real files repeat themselves, so a byte is taken as far likelier than one in 256. */
static const double CHANCE_OF_BYTE = 1.0 / 32, CHANCE_OF_FF = 0.2, CHANCE_OF_ZERO = 0.5,
                    CHANCE_OF_REPEAT = 0.7;
/* Three equal bytes are seldom the last, so the length of padding makes it no rarer. */
static const double CHANCE_OF_PADDING = 0.98;

/* By length and byte: the number of that padding plus one, or 0. */
typedef uint16_t padding_numbers[HR_LONGEST_PIECE][256];

static uint32_t count_bits(const uint8_t *bytes, size_t length)
{
    static const uint8_t IN_NIBBLE[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    uint32_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += IN_NIBBLE[bytes[i] & 15] + IN_NIBBLE[bytes[i] >> 4];
    return count;
}

static hr_column describe_column(const hayrake_wildcards *wildcards, uint32_t index,
                                 uint32_t offset)
{
    const hr_wild_step *step = &wildcards->steps.at[index];
    const uint8_t *value = &wildcards->values.at[step->first + offset];
    const uint8_t *mask = &wildcards->masks.at[step->first + offset];
    hr_column made = {step->kind == HR_STEP_SET ? value : NULL, *value, *mask, .step = index,
                      .offset = offset};
    /* The matcher of the pieces then ignores case, so one spelling does for both. */
    if (!made.set && made.mask == HR_ANY_CASE_MASK)
        made.mask = 0xff;
    made.members = made.set ? count_bits(value, HR_SET_BYTES) : 256U >> count_bits(&made.mask, 1);
    made.chance = hr_admits(&made, 0x00)   ? CHANCE_OF_ZERO
                  : hr_admits(&made, 0xff) ? CHANCE_OF_FF
                                           : CHANCE_OF_BYTE;
    if (offset > 0 && mask[-1] == 0xff && value[-1] == *value)
        made.chance = offset > 1 && mask[-2] == 0xff && value[-2] == *value ? CHANCE_OF_PADDING
                                                                            : CHANCE_OF_REPEAT;
    made.chance += (1 - made.chance) * (made.members - 1.0) / 255;
    return made;
}

static bool has_columns(const hr_wild_step *step)
{
    return step->kind <= HR_STEP_SET && !step->or_edge;
}

/* Loads the columns from `*from` on, up to the first step without any, and moves `*from` on. */
static void load_columns(hr_piece_builder *builder, const hr_wild_part *part, hr_piece *from)
{
    const hr_wild_step *steps = builder->wildcards->steps.at;
    builder->column_count = 0;
    while (from->step < part->end_step && builder->column_count < HR_MOST_COLUMNS) {
        if (!has_columns(&steps[from->step])) {
            from->step++;
            return;
        }
        builder->columns[builder->column_count++] =
            describe_column(builder->wildcards, from->step, from->offset);
        if (++from->offset == steps[from->step].max)
            *from = (hr_piece){.step = from->step + 1};
    }
}

/* If the piece added last is padding, makes its part a member of the one with that spelling. */
static bool share_padding(hr_piece_builder *builder, padding_numbers numbers)
{
    hayrake_wildcards *wildcards = builder->wildcards;
    size_t length = builder->lengths.at[builder->lengths.count - 1];
    const uint8_t *bytes = builder->spellings.at + builder->spellings.count - length;
    if (memcmp(bytes, bytes + 1, length - 1) != 0)
        return true;
    hr_piece *last = &wildcards->pieces.at[wildcards->pieces.count - 1];
    hr_piece piece = *last;
    uint16_t *number = &numbers[length - 1][*bytes];
    if (*number == 0) {
        *last = (hr_piece){.part = HR_NONE, .step = wildcards->padding_count++};
        *number = (uint16_t)wildcards->padding_count;
    } else {
        wildcards->pieces.count--;
        builder->lengths.count--;
        builder->spellings.count -= length;
    }
    wildcards->parts.at[piece.part].member = (uint32_t)wildcards->padding_members.count;
    hr_padding_member *member =
        HR_EXTEND(&wildcards->options.allocator, &wildcards->padding_members, 1);
    if (member)
        *member = (hr_padding_member){piece, *number - 1U};
    return member != NULL;
}

static hayrake_status choose_for_part(hr_piece_builder *builder, uint32_t index,
                                      padding_numbers numbers, hayrake_error *error)
{
    hr_wild_part *part = &builder->wildcards->parts.at[index];
    hr_column columns[HR_LONGEST_PIECE];
    hr_window best = {.cost = __builtin_inf()};
    hr_piece next = {.step = part->first_step};
    while (next.step < part->end_step && best.cost >= HR_GOOD_ENOUGH) {
        load_columns(builder, part, &next);
        hr_window found = hr_best_window(builder, 0, builder->column_count, 0);
        if (found.cost < best.cost) {
            best = found;
            memcpy(columns, builder->columns + best.start, best.length * sizeof *columns);
        }
    }
    if (best.length == 0)
        return hr_fail(error, HAYRAKE_ERROR_PATTERN, part->pattern,
                       "each section of a signature needs a byte outside parentheses");
    part->lead = columns->offset;
    for (uint32_t step = part->first_step; step < columns->step; step++)
        part->lead += builder->wildcards->steps.at[step].max;
    size_t before = builder->lengths.count;
    bool added = hr_add_pieces(builder, columns, best, index) &&
                 (builder->lengths.count != before + 1 || share_padding(builder, numbers));
    return added ? HAYRAKE_OK : HAYRAKE_ERROR_MEMORY;
}

static hayrake_status choose(hr_piece_builder *builder, void *numbers, hayrake_error *error)
{
    hayrake_status status = HAYRAKE_OK;
    for (uint32_t part = 0; part < builder->wildcards->parts.count && status == HAYRAKE_OK; part++)
        status = choose_for_part(builder, part, numbers, error);
    return status;
}

hayrake_status hr_build_signature_pieces(hayrake_wildcards *wildcards, hayrake_error *error)
{
    padding_numbers numbers = {0};
    return hr_build_pieces(wildcards, wildcards->parts.count, choose, numbers, error);
}
