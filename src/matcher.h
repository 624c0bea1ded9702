/* A matcher is its source, which is all that the caller gave, and the tables built from that.
 *
 * An edited matcher has two such *layers*. Its own source and tables hold only the patterns added
 * lately. The others are in its *base*, an unedited matcher that it shares with its relatives, less
 * those that `removed` marks. The options are the base's. See edit.c. */
#ifndef HR_MATCHER_H
#define HR_MATCHER_H

#include "scan/finder.h"
#include "scan/long_keys.h"
#include "simd/simd.h"
#include "source.h"
#include "storage.h"
#include "text/folder.h"

#include <stdatomic.h>

/* Patterns of a base that an edit has removed. */
typedef struct {
    hr_bytes bitmap; /* by index; none if the count is 0 */
    uint32_t count;
    uint64_t weight; /* as edit.c measures it */
} hr_removed;

struct hayrake_matcher {
    hayrake_allocator allocator;
    const hr_kernels *kernels;
    hr_source source;
    hr_strings keys;          /* what the automaton holds, if that is not the patterns themselves */
    hr_bytes towards_allowed; /* with allowed phrases, a bit for each state on the way to one */
    hr_folder folder;         /* no section: it is quickly made from the source */
    hr_automaton automaton;
    hr_filter filter;
    hr_numbers long_keys;
    hr_storage storage; /* of the image that the arrays lie in, if it was loaded from one */

    hayrake_matcher *base; /* if it has one, the folder is only a view of the base's */
    hr_removed removed;
    atomic_size_t owners; /* the caller, and the matchers whose base this is */
    atomic_int labelling; /* hr_all_are_labelled's answer plus 1, once it is known */
};

enum { HR_BASE_LAYER, HR_ADDED_LAYER, HR_MOST_LAYERS };

HR_INLINE const hayrake_matcher *hr_base_layer(const hayrake_matcher *matcher)
{
    return matcher->base ? matcher->base : matcher;
}

/* NULL if it has none, or that has no pattern. */
HR_INLINE const hayrake_matcher *hr_added_layer(const hayrake_matcher *matcher)
{
    return matcher->base && hr_pattern_count(&matcher->source) > 0 ? matcher : NULL;
}

/* Of both layers, removed keys included. */
HR_INLINE uint32_t hr_longest_key(const hayrake_matcher *matcher)
{
    return HR_MAX(matcher->automaton.shape.longest,
                  hr_base_layer(matcher)->automaton.shape.longest);
}

HR_INLINE bool hr_is_removed(const hayrake_matcher *matcher, uint32_t base_index)
{
    return matcher->removed.count > 0 && hr_bit(matcher->removed.bitmap.at, base_index);
}

/* The source that holds the pattern with this id, and its index there; NULL if it does not live. */
const hr_source *hr_locate(const hayrake_matcher *matcher, uint32_t id, uint32_t *index);

/* Whether every living pattern has a label. Only the first call looks at them. */
bool hr_all_are_labelled(const hayrake_matcher *matcher);

HR_INLINE const hr_strings *hr_keys(const hayrake_matcher *matcher)
{
    return matcher->keys.offsets.count ? &matcher->keys : &matcher->source.patterns;
}

HR_INLINE hayrake_method hr_planned_method(const hayrake_matcher *matcher)
{
    return hr_first_method(&matcher->filter);
}

HR_INLINE hr_tables hr_tables_of(const hayrake_matcher *layer)
{
    return (hr_tables){&layer->automaton, &layer->filter, layer->kernels, &layer->allocator, NULL};
}

/* Every array of a matcher, so that freeing, measuring and saving need not name them. Apart from
 * these it holds only the two shapes, the source's three numbers and what an edit adds. */
typedef enum { HR_SOURCE, HR_KEYS, HR_TRIE, HR_LINKS, HR_TABLE, HR_FILTER } hr_part;

typedef struct {
    size_t at; /* the offset of its HR_ARRAY in the matcher */
    size_t item_size;
    hr_part part;
} hr_section;

/* The arrays that every format saves, and then the HR_FORMAT_2_SECTIONS that format 1 lacks. */
extern const hr_section hr_sections[];
extern const size_t hr_section_count; /* of the former */
enum { HR_FORMAT_2_SECTIONS = 4 };

/* What the arrays of one part take in this layer. */
size_t hr_part_bytes(const hayrake_matcher *layer, hr_part part);

/* A section's HR_ARRAY; `count` is still in items. */
hr_bytes hr_section_array(const hayrake_matcher *matcher, const hr_section *section);

/* An empty matcher, or NULL. */
hayrake_matcher *hr_allocate_matcher(const hayrake_allocator *allocator, const hr_kernels *kernels);

/* The same for a caller's allocator, with the kernels picked. */
hayrake_status hr_new_matcher(const hayrake_allocator *allocator, hayrake_matcher **matcher,
                              hayrake_error *error);

#endif
