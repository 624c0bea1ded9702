/* Adding and removing patterns without building all of them again.
 *
 * The idea is that of a log-structured store, after Bentley and Saxe's "Decomposable searching
 * problems" (1980): the matches of a union are the union of the matches. An edit leaves the large
 * base alone. It sets a bit for each pattern removed from it, and rebuilds only the small layer of
 * the patterns added since. A search scans with both layers, and merges their hits.
 *
 *     base {0 he, 1 hers}                    add she, remove 1
 *     base {0 he, 1 hers: removed} + {2 she}
 *
 * Invariants: a base has no base, and its ids are below those of the added layer.
 *
 * The trade-off is the added layer's size. Each edit pays for building it, and merging the layers
 * pays for everything, so the mean cost is least when it holds about the square root of the base:
 * a thousand patterns of a million. More layers would make edits cheaper and every search slower.
 */
#include "edit.h"

#include "compile.h"
#include "join.h"
#include "keys.h"
#include "sized.h"

enum {
    /* Building costs about as much for each pattern as for this many of its bytes. */
    PATTERN_WEIGHT = 16,
    /* A lighter matcher is rebuilt in well under a millisecond, and then needs no second scan. */
    LIGHTEST_BASE = 32 << 10,
    /* The added layer may weigh the square root of this times the base: the time of most edits
     * against how often one merges. */
    ADDED_SHARE = 40,
    /* Removed patterns may be one part in this many of the base: memory against merges. */
    REMOVED_ONE_IN = 16
};

/* The patterns of the new matcher: those of the base, of the added layer, and of the changes. */
enum { IN_BASE, IN_ADDED, IN_CHANGES, PARTS };

typedef struct {
    const hayrake_matcher *old;
    hr_source_part parts[PARTS];
    hr_removed removed[IN_CHANGES];
    hayrake_matcher *given; /* just a source, of the patterns that the changes add */
    hayrake_error *error;
} edit;

static const hr_source NO_PATTERNS;

static hayrake_status out_of_memory(hayrake_error *error)
{
    return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN, "out of memory for an edit");
}

static hayrake_matcher *share(const hayrake_matcher *matcher)
{
    hayrake_matcher *shared = (hayrake_matcher *)matcher;
    atomic_fetch_add(&shared->owners, 1);
    return shared;
}

static edit begin_edit(const hayrake_matcher *old, hayrake_error *error)
{
    return (edit){.old = old,
                  .parts = {{&hr_base_layer(old)->source, old->removed.bitmap.at, 0},
                            {old->base ? &old->source : &NO_PATTERNS, NULL, 0},
                            {&NO_PATTERNS, NULL, hr_next_id(&old->source)}},
                  .error = error};
}

static hayrake_status build_whole(const edit *own, hayrake_matcher *whole)
{
    const hayrake_allocator *allocator = &whole->allocator;
    if (!hr_duplicate_options(&whole->source, own->parts[IN_BASE].source, allocator))
        return out_of_memory(own->error);
    hayrake_status status =
        hr_join_patterns(&whole->source, own->parts, PARTS, allocator, own->error);
    return status == HAYRAKE_OK ? hr_make_folder(whole, own->error) : status;
}

static hayrake_status build_on_base(edit *own, hayrake_matcher *layer)
{
    layer->base = share(hr_base_layer(own->old));
    layer->folder = layer->base->folder;
    layer->removed = own->removed[IN_BASE];
    own->removed[IN_BASE] = (hr_removed){0};
    return hr_join_patterns(&layer->source, own->parts + IN_ADDED, PARTS - IN_ADDED,
                            &layer->allocator, own->error);
}

static hayrake_status build(edit *own, bool keeps_base, hayrake_matcher **built)
{
    hayrake_matcher *fresh = hr_allocate_matcher(&own->old->allocator, own->old->kernels);
    if (!fresh)
        return out_of_memory(own->error);
    hayrake_status status = keeps_base ? build_on_base(own, fresh) : build_whole(own, fresh);
    if (status == HAYRAKE_OK)
        status = hr_build_tables(fresh, own->parts[IN_CHANGES].first_id, own->error);
    if (status == HAYRAKE_OK)
        *built = fresh;
    else
        hayrake_free(fresh);
    return status;
}

hayrake_status hr_merge_layers(const hayrake_matcher *matcher, hayrake_matcher **whole)
{
    *whole = matcher->base ? NULL : share(matcher);
    edit none = begin_edit(matcher, NULL);
    return *whole ? HAYRAKE_OK : build(&none, false, whole);
}

/* ---- Reading the changes ---- */

static hayrake_status read_added(edit *own, const hayrake_changes *changes)
{
    hr_source_part *part = &own->parts[IN_CHANGES];
    if (changes->added.count <= HAYRAKE_MAX_PATTERNS &&
        changes->added.count > HAYRAKE_MAX_IDS - part->first_id)
        return hr_fail(own->error, HAYRAKE_ERROR_LIMIT, HAYRAKE_NO_PATTERN,
                       "the ids would pass the limit of 4 billion; compile the patterns anew");
    own->given = hr_allocate_matcher(&own->old->allocator, own->old->kernels);
    if (!own->given)
        return out_of_memory(own->error);
    part->source = &own->given->source;
    hr_given_patterns given = {changes->added, changes->labels, changes->rules, changes->groups,
                               part->first_id};
    return hr_copy_patterns(&own->given->source, &given, &own->old->allocator, own->error);
}

/* Gives a part a bitmap that this edit may change, beginning as a copy of `before`. */
static bool provide_bitmap(edit *own, size_t part, const hr_removed *before)
{
    hr_removed *removed = &own->removed[part];
    if (removed->bitmap.at)
        return true;
    size_t bytes = (hr_pattern_count(own->parts[part].source) + 7) / 8;
    if (!HR_NEW_ZEROED(&own->old->allocator, &removed->bitmap, bytes))
        return false;
    if (before->count > 0)
        memcpy(removed->bitmap.at, before->bitmap.at, bytes);
    removed->count = before->count;
    removed->weight = before->weight;
    own->parts[part].removed = removed->bitmap.at;
    return true;
}

static hayrake_status remove_pattern(edit *own, uint32_t id)
{
    uint32_t index;
    const hr_source *source = hr_locate(own->old, id, &index);
    size_t part = source == own->parts[IN_BASE].source ? IN_BASE : IN_ADDED;
    hr_removed *removed = &own->removed[part];
    if (source && !provide_bitmap(own, part, &(hr_removed){0}))
        return out_of_memory(own->error);
    if (!source || hr_bit(removed->bitmap.at, index))
        return hr_fail(own->error, HAYRAKE_ERROR_ARGUMENT, id,
                       id < hr_next_id(&own->old->source) ? "pattern %u is already removed"
                                                          : "there is no pattern %u to remove",
                       id);
    hr_set_bit(removed->bitmap.at, index);
    removed->count++;
    removed->weight += PATTERN_WEIGHT + hr_string_length(&source->patterns, index);
    if (hr_has_label(source, index))
        removed->weight += hr_string_length(&source->labels, index);
    return HAYRAKE_OK;
}

static hayrake_status read_removed(edit *own, const hayrake_changes *changes)
{
    if (changes->removed_count > 0 && !changes->removed)
        return hr_fail(own->error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the array of removed ids is NULL");
    if (own->old->removed.count > 0 && !provide_bitmap(own, IN_BASE, &own->old->removed))
        return out_of_memory(own->error);
    hayrake_status status = HAYRAKE_OK;
    for (size_t i = 0; i < changes->removed_count && status == HAYRAKE_OK; i++)
        status = remove_pattern(own, changes->removed[i]);
    return status;
}

/* ---- When to merge ---- */

static uint64_t weight_of(const hr_source *source)
{
    return (uint64_t)PATTERN_WEIGHT * hr_pattern_count(source) + source->patterns.bytes.count +
           source->labels.bytes.count;
}

/* The limits on sizes hold for both layers together, which only a merge checks exactly. */
static bool may_pass_limits(const hayrake_matcher *base, uint64_t added_weight)
{
    const hr_strings *keys = hr_keys(base);
    uint64_t bytes = HR_MAX(HR_MAX(keys->bytes.count, base->source.patterns.bytes.count),
                            base->source.labels.bytes.count);
    return hr_string_count(keys) + added_weight > HAYRAKE_MAX_PATTERNS ||
           bytes + added_weight * HR_MAX_FOLDED > HAYRAKE_MAX_TOTAL_BYTES;
}

static bool can_keep_base(const edit *own)
{
    const hayrake_matcher *base = hr_base_layer(own->old);
    const hr_removed *removed = &own->removed[IN_BASE];
    /* The caller may free its image along with the matcher that lies in it. */
    if (base->source.patterns.bytes.allocated == 0 && hr_storage_size(&base->storage) == 0)
        return false;
    /* Passing over removed keys in a long chain would not take constant time. With rules or groups
     * that is not promised, and many tenants with one word in common make such chains. */
    if (removed->count > 0 && base->automaton.shape.longest_chain >= HR_LONG_CHAIN &&
        base->source.conditions.count == 0)
        return false;
    uint64_t weight = weight_of(&base->source);
    uint64_t added = weight_of(own->parts[IN_ADDED].source) - own->removed[IN_ADDED].weight +
                     weight_of(own->parts[IN_CHANGES].source);
    assert(added > 0); /* even no strings have their padding */
    return weight >= LIGHTEST_BASE && removed->weight <= weight / REMOVED_ONE_IN &&
           added <= ADDED_SHARE * weight / added && !may_pass_limits(base, added);
}

hayrake_status hayrake_edit(const hayrake_matcher *matcher, const hayrake_changes *changes,
                            hayrake_matcher **edited, hayrake_error *error)
{
    if (edited)
        *edited = NULL;
    if (!matcher || !changes || !edited)
        return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                       "the matcher, the changes or the place for the result is NULL");
    hayrake_changes known;
    edit own = begin_edit(matcher, error);
    hayrake_status status = HR_READ_SIZED(&known, changes, error);
    if (status == HAYRAKE_OK)
        status = read_added(&own, &known);
    if (status == HAYRAKE_OK)
        status = read_removed(&own, &known);
    if (status == HAYRAKE_OK)
        status = build(&own, can_keep_base(&own), edited);
    hayrake_free(own.given);
    for (size_t part = 0; part < HR_COUNT_OF(own.removed); part++)
        hr_free_array(&matcher->allocator, &own.removed[part].bitmap);
    return status;
}
