#include "search/workspace.h"

#include "text/fold_stream.h"

/* The added layer has few keys, and so few hits: its blocks can be short to save memory. */
enum { ADDED_BLOCK_SIZE = 4096 };

static hr_layer layer_of(const hayrake_matcher *tables, const uint8_t *removed,
                         uint32_t first_index)
{
    return (hr_layer){.tables = tables,
                      .terminals = tables->automaton.terminals.at,
                      .conditions = tables->source.conditions.at,
                      .removed = removed,
                      .patterns = hr_pattern_count(&tables->source),
                      .first_index = first_index};
}

/* Blanks behave as repeats do where a key starts with one, or where only some keys must give up one
 * to end a word. */
static bool may_share_repeats(const hr_workspace *work, uint32_t flags)
{
    bool shares = flags & HAYRAKE_IGNORE_REPEATS;
    for (size_t i = 0; (flags & HAYRAKE_LOOSE_SPACES) && i < work->layer_count; i++)
        shares |= (work->rules & HAYRAKE_RULE_WORD_END) ||
                  hr_state_child(hr_automaton_of(&work->layers[i]), HR_ROOT, ' ') != HR_ROOT;
    return shares;
}

void hr_workspace_init(hr_workspace *work, const hayrake_matcher *matcher,
                       const hayrake_allocator *allocator)
{
    const hayrake_matcher *base = hr_base_layer(matcher);
    uint32_t patterns = hr_pattern_count(&base->source);
    uint32_t flags = matcher->folder.flags;
    *work = (hr_workspace){.matcher = matcher,
                           .allocator = allocator,
                           .layers = {layer_of(base, matcher->removed.bitmap.at, 0)},
                           .layer_count = 1,
                           .longest = hr_longest_key(matcher),
                           .rules = base->source.rules | matcher->source.rules,
                           .word_rules = flags & HAYRAKE_WHOLE_WORDS ? HAYRAKE_RULE_WORD : 0,
                           .has_allowed = hr_has_allowed(base),
                           .moves_offsets = matcher->folder.folding == HR_FOLD_CHARACTERS};
    if (hr_added_layer(matcher)) {
        work->layers[work->layer_count++] = layer_of(matcher, NULL, patterns);
        patterns += hr_pattern_count(&matcher->source);
    }
    work->shares_repeats = may_share_repeats(work, flags);
    work->has_own_ids = hr_next_id(&matcher->source) != patterns;
}

void hr_workspace_free(hr_workspace *work)
{
    for (hr_layer *layer = work->layers; layer < work->layers + work->layer_count; layer++) {
        if (!layer->finder)
            continue;
        hr_finder_free(layer->finder, work->allocator);
        hr_release(work->allocator, layer->finder, sizeof *layer->finder);
    }
    hr_free_array(work->allocator, &work->memory);
    hr_free_array(work->allocator, &work->folded);
}

/* Carves the arrays out of `memory`, and returns their size; with NULL it only measures. */
static size_t lay_out(hr_workspace *work, uint8_t *memory)
{
    size_t chain = 0;
    for (size_t i = 0; i < work->layer_count; i++)
        chain += hr_automaton_of(&work->layers[i])->shape.longest_chain;
    /* The last hits of a batch may overfill it. */
    size_t last_hits = HR_MOST_LANES * HR_MIN(chain, (size_t)HR_LONG_CHAIN);
    size_t list_size = (work->batch_size + last_hits + HR_OVERWRITE) * sizeof(uint32_t);
    size_t used = 0;
    work->batch = hr_carve(memory, &used,
                           (work->batch_size + HR_MAX(chain, last_hits) + 2) * sizeof *work->batch);
    work->occurrences.starts = hr_carve(memory, &used, list_size);
    work->occurrences.terminals = hr_carve(memory, &used, list_size);
    work->occurrences.ranks = hr_carve(memory, &used, list_size);
    work->occurrences.chain_fields = hr_carve(memory, &used, list_size);
    work->rewriter = hr_carve(memory, &used, sizeof *work->rewriter);
    return used;
}

bool hr_provide_batch(hr_workspace *work, size_t batch_size)
{
    work->batch_size = batch_size;
    if (!HR_NEW(work->allocator, &work->memory, lay_out(work, NULL)))
        return false;
    lay_out(work, work->memory.at);
    return true;
}

bool hr_provide_finders(hr_workspace *work, hayrake_method method, size_t block_size,
                        size_t longest_text)
{
    for (hr_layer *layer = work->layers; layer < work->layers + work->layer_count; layer++) {
        hr_tables tables = hr_tables_of(layer->tables);
        tables.allocator = work->allocator;
        tables.shared_lists =
            layer == work->layers ? NULL : work->layers[HR_BASE_LAYER].finder->lists;
        layer->finder = hr_allocate(work->allocator, sizeof *layer->finder);
        if (!layer->finder ||
            !hr_finder_init(layer->finder, tables, method, block_size, longest_text))
            return false;
        block_size = HR_MIN(block_size, (size_t)ADDED_BLOCK_SIZE);
    }
    return true;
}

bool hr_provide_piece(hr_workspace *work, size_t piece_size)
{
    work->piece_size = piece_size;
    return work->matcher->folder.folding == HR_FOLD_NOTHING ||
           HR_NEW(work->allocator, &work->folded,
                  piece_size + (work->moves_offsets ? HR_FOLD_RESERVE : 0));
}

void hr_adopt_job(hr_workspace *work)
{
    const hr_job *job = &work->job;
    work->count_by_terminal = NULL;
    work->screens = work->rules || work->groups || work->layers[HR_BASE_LAYER].removed;
    work->in_characters = ((work->rules | work->word_rules) & HAYRAKE_RULE_WORD) ||
                          work->moves_offsets || job->char_offsets || job->kind == HR_MASKING ||
                          job->keep_case;
    work->keeps_original = work->in_characters || work->rules || job->write;
    if (job->write) {
        hr_rewriter *rewriter = work->rewriter;
        rewriter->write = job->write;
        rewriter->mask = job->mask;
        rewriter->mask_length = job->mask_length;
        rewriter->keep_case = job->keep_case;
    }
}

hr_job hr_mask_job(const char *mask, size_t mask_length, hayrake_on_bytes write, void *context)
{
    return (hr_job){.kind = write ? HR_MASKING : HR_NO_JOB,
                    .mode = HAYRAKE_LONGEST,
                    .write = write,
                    .mask = mask ? mask : "*",
                    .mask_length = mask ? mask_length : 1,
                    .context = context};
}

hr_job hr_replace_job(const hayrake_matcher *matcher, hayrake_mode mode, hayrake_on_replace choose,
                      hayrake_on_bytes write, void *context)
{
    unsigned bare_mode = (unsigned)mode & ~(unsigned)HAYRAKE_KEEP_CASE;
    bool valid = bare_mode != HAYRAKE_ALL && bare_mode <= HAYRAKE_EARLIEST && write &&
                 (choose || hr_all_are_labelled(matcher));
    return (hr_job){.kind = valid ? HR_REPLACING : HR_NO_JOB,
                    .mode = (hayrake_mode)bare_mode,
                    .keep_case = mode & HAYRAKE_KEEP_CASE,
                    .choose = choose,
                    .write = write,
                    .context = context};
}
